package dev.auditknot.agent.capture.call;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** All that capture keeps for one thread, so that a call needs one {@code ThreadLocal} look-up. */
public final class CallStack {
  private static final int INITIAL_FRAMES = 2;
  private static final int MAX_IDLE_FRAMES = 32;

  final WallClock clock = new WallClock();
  private final Scopes scopes = new Scopes();
  private @Nullable Frame[] frames = new Frame[INITIAL_FRAMES];
  private int depth;

  /**
   * Set while capture runs on this thread, and with it any getter that a path names. A field, so
   * that resetting it cannot overflow the stack.
   */
  public boolean capturing;

  /** The one in which this thread's calls now run. */
  public @Nullable Transaction transaction;

  /** Whether this thread has run an audited constructor. */
  boolean constructs;

  CallStack() {}

  public Scopes scopes() {
    return scopes;
  }

  int depth() {
    return depth;
  }

  Frame at(int index) {
    return requireNonNull(frames[index]);
  }

  @Nullable Frame top() {
    return depth == 0 ? null : frames[depth - 1];
  }

  /** The top frame as another thread sees it, which may be out of date. */
  @Nullable Frame glimpse() {
    @Nullable Frame[] seen = frames;
    int index = depth - 1;
    return index < 0 || index >= seen.length ? null : seen[index];
  }

  /** The empty frame that {@link #push} will put on top. */
  Frame next() {
    if (depth == frames.length) {
      frames = Arrays.copyOf(frames, depth * 2);
    }
    Frame frame = frames[depth];
    if (frame == null) {
      frame = new Frame(this, depth);
      frames[depth] = frame;
    }
    return frame;
  }

  void push() {
    depth++;
  }

  void pop() {
    at(--depth).clear();
    if (depth == 0 && frames.length > MAX_IDLE_FRAMES) {
      frames = Arrays.copyOf(frames, MAX_IDLE_FRAMES);
    }
  }
}
