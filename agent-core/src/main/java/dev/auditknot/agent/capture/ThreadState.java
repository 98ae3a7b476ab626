package dev.auditknot.agent.capture;

import static java.util.Objects.requireNonNull;

import dev.auditknot.agent.context.Request;
import dev.auditknot.agent.context.Trace;
import dev.auditknot.agent.event.Ending;
import dev.auditknot.agent.value.Snapshots;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * All that capture keeps for one thread, so that a call needs one {@code ThreadLocal} look-up. That
 * thread owns it. Its stack of audited calls is kept in step with the real one.
 */
final class ThreadState {
  /** The thread of a call that has left its own. */
  static final ThreadState NONE = new ThreadState(new Surroundings());

  private static final int INITIAL_CALLS = 2;
  private static final int MAX_IDLE_CALLS = 32;
  private static final int NANOS_PER_MILLI = 1_000_000;
  private static final int BUSY_NANOS = 10_000;

  /** Not the thread itself, which would keep its context class loader after it has ended. */
  final long threadId = Thread.currentThread().getId();

  /**
   * Set while capture runs on this thread, and with it any getter that a path names. A field, so
   * that resetting it cannot overflow the stack.
   */
  boolean capturing;

  /** Whether this thread has run an audited constructor. */
  boolean constructs;

  /** The innermost, which another thread may have closed. */
  Contexts.@Nullable Scope scope;

  /** The one that this thread is serving, which may have been answered. */
  @Nullable Request request;

  /** That of the request which this thread is working for. */
  @Nullable Answer answer;

  /** The framework that is calling the application on this thread. */
  @Nullable ResultHandler handler;

  /** The innermost. */
  Transactions.@Nullable Level level;

  /** The step of a pipeline that this thread is running. */
  @Nullable Stage stage;

  /** What surrounded this thread as it entered that step. */
  @Nullable Stage enteredAmid;

  final Surroundings surroundings;

  /** The last that a source gave. */
  @Nullable Trace trace;

  /** Set while this thread must not wait; it gathers the deliveries that would. */
  @Nullable List<Runnable> postponed;

  /** How many transaction managers are beginning a transaction on this thread. */
  int managing;

  /** The connection's transaction that this thread wrote in last, outside any level. */
  @Nullable Transaction written;

  private @Nullable Call[] calls = new Call[INITIAL_CALLS];
  private int depth;
  private long millis;
  private long millisValidUntilNanos = System.nanoTime();

  ThreadState(Surroundings surroundings) {
    this.surroundings = surroundings;
  }

  /** The stage that was entered, unless the framework has turned to other work inside it. */
  @Nullable Stage stageInForce() {
    Stage around = surroundings.stage();
    return around == null || (stage != null && around == enteredAmid) ? stage : around;
  }

  /** The one in which this thread's calls now run. */
  @Nullable Transaction transaction() {
    // Another thread may have ended it.
    while (level != null
        && level.transaction() != null
        && level.transaction().isOverForAllThreads()) {
      level = level.outer();
    }
    if (level == null && stage != null) {
      return stage.transaction();
    }
    return level == null ? null : level.transaction();
  }

  /** The stage's request, else the one that this thread has entered. */
  @Nullable Request served() {
    Request staged = stagedRequest();
    return staged == null ? request : staged;
  }

  /** That of the request which this thread is working for. */
  @Nullable Answer awaitedAnswer() {
    Request staged = stagedRequest();
    return staged == null ? answer : staged instanceof Answer given ? given : null;
  }

  /** The time of day at a reading of {@code nanoTime}. A busy thread asks once a millisecond. */
  long millisAt(long nanos) {
    long lateNanos = nanos - millisValidUntilNanos;
    if (lateNanos > BUSY_NANOS) {
      // The finer clock is a native call, and dear to a thread whose caches are cold.
      millis = System.currentTimeMillis();
      millisValidUntilNanos = nanos;
    } else if (lateNanos >= 0) {
      Instant now = Instant.now();
      millis = now.getEpochSecond() * 1000 + now.getNano() / NANOS_PER_MILLI;
      millisValidUntilNanos = nanos + NANOS_PER_MILLI - now.getNano() % NANOS_PER_MILLI;
    }
    return millis;
  }

  int depth() {
    return depth;
  }

  Call at(int index) {
    return requireNonNull(calls[index]);
  }

  @Nullable Call top() {
    return depth == 0 ? null : calls[depth - 1];
  }

  /** The top call as another thread sees it, which may be out of date. */
  @Nullable Call glimpse() {
    @Nullable Call[] seen = calls;
    int index = depth - 1;
    return index < 0 || index >= seen.length ? null : seen[index];
  }

  /** The empty call that {@link #push} will put on top. */
  Call next() {
    if (depth == calls.length) {
      calls = Arrays.copyOf(calls, depth * 2);
    }
    Call call = calls[depth];
    if (call == null) {
      call = new Call(this, depth);
      calls[depth] = call;
    }
    return call;
  }

  Call push(Call next, @Nullable Object self) {
    next.self = self;
    depth++;
    return next;
  }

  /** Pushes a call that gets no record of its own. */
  Call pushPart(AuditedMethod method, @Nullable Object self) {
    Call call = next();
    call.method = method;
    return push(call, self);
  }

  /** Drops the calls above this one, whose exits never came. False if it is gone itself. */
  boolean unwindTo(Call call, Recorder recorder) {
    while (depth > call.depth + 1) {
      drop(recorder);
    }
    return depth == call.depth + 1;
  }

  /** Pops the top call. */
  void leave(Call call, @Nullable Throwable thrown, Recorder recorder) {
    boolean endsCaller = thrown != null && call.delegated && call.method().isConstructor;
    pop();
    if (endsCaller) {
      // The exception leaves the caller too, by a way on which its advice cannot run.
      Call caller = requireNonNull(top());
      try {
        if (caller.owesRecord()) {
          recorder.finish(caller, Snapshots.ABSENT, thrown);
        }
      } finally {
        leave(caller, thrown, recorder);
      }
    }
  }

  /** The additions of the innermost audited call, or null. */
  @Nullable Additions additions(Recorder recorder) {
    dropLeftConstructors(null, recorder);
    for (int i = depth - 1; i >= 0; i--) {
      if (!at(i).delegated) {
        return at(i).additions();
      }
    }
    return null;
  }

  /**
   * @param entering the method that is beginning and is not on the stack yet, if any
   */
  void dropLeftConstructors(@Nullable AuditedMethod entering, Recorder recorder) {
    Call top = top();
    while (top != null
        && top.method().isConstructor
        && !top.initialised
        && Delegation.wasLeft(this, top, entering)) {
      drop(recorder);
      top = top();
    }
  }

  /**
   * A constructor misses its exit only by throwing. A method misses it only when the stack
   * overflows, and the bridge has counted that.
   */
  void drop(Recorder recorder) {
    Call call = requireNonNull(top());
    if (call.owesRecord() && call.method().isConstructor) {
      recorder.finishUnobserved(call, Ending.FAILED);
    }
    pop();
  }

  private void pop() {
    at(--depth).clear();
    if (depth == 0 && calls.length > MAX_IDLE_CALLS) {
      calls = Arrays.copyOf(calls, MAX_IDLE_CALLS);
    }
  }

  private @Nullable Request stagedRequest() {
    Stage inForce = stageInForce();
    return inForce == null ? null : inForce.request();
  }
}
