package dev.auditknot.agent.capture.call;

import static java.util.Objects.requireNonNull;

import dev.auditknot.agent.capture.encode.Ending;
import dev.auditknot.agent.capture.value.Snapshots;
import org.jspecify.annotations.Nullable;

/** Keeps each thread's stack of audited methods in step with the real one. */
public final class Calls {
  private final Recorder recorder;
  private final LeftConstructors leftConstructors;

  public Calls(Recorder recorder) {
    this.recorder = recorder;
    this.leftConstructors = new LeftConstructors(recorder);
  }

  /** For shutdown: constructors that failed unseen get their records, or are counted. */
  public void recordLeftConstructors() {
    leftConstructors.recordAll();
  }

  /**
   * Pushes a call's frame; null, with nothing pushed, if the call is strict and must be refused.
   */
  public @Nullable Frame enter(
      CallStack stack,
      AuditedMethod method,
      @Nullable Object self,
      @Nullable Object @Nullable [] arguments) {
    Frame caller = stack.top();
    boolean delegated = caller != null && Delegation.isPartOf(caller, method, self);
    if (caller != null && !delegated) {
      dropLeftConstructors(stack, method);
    }
    if (delegated) {
      Frame frame = push(stack, method, self);
      frame.delegated = true;
      return frame;
    }
    if (method.isConstructor && !stack.constructs) {
      stack.constructs = true;
      leftConstructors.watch(stack);
    }
    @Nullable Object[] values = method.readBefore(self, arguments);
    Call call = stack.next().call;
    boolean admitted = false;
    try {
      call.begin(method, values, recorder.context(stack), stack.transaction);
      admitted = recorder.start(call, stack);
    } finally {
      if (!admitted) {
        call.clear();
      }
    }
    return admitted ? push(stack, self) : null;
  }

  /** Pushes a frame for a call that began earlier, so that {@link #current} finds it. */
  public Frame resume(
      CallStack stack, AuditedMethod method, Additions additions, Object completion) {
    Frame frame = push(stack, method, null);
    frame.call.additions = additions;
    frame.handOver(completion);
    return frame;
  }

  /** Drops the frames above this one, whose exits never came. False if it is gone itself. */
  public boolean unwindTo(Frame frame) {
    while (frame.stack.depth() > frame.depth + 1) {
      drop(frame.stack, recorder);
    }
    return frame.stack.depth() == frame.depth + 1;
  }

  /** Pops the top frame. */
  public void leave(Frame frame, @Nullable Throwable thrown) {
    CallStack stack = frame.stack;
    boolean endsCaller = thrown != null && frame.delegated && frame.call.method().isConstructor;
    stack.pop();
    if (endsCaller) {
      // The exception leaves the caller too, by a way on which its advice cannot run.
      Frame caller = requireNonNull(stack.top());
      try {
        if (caller.owesRecord()) {
          recorder.finish(caller.call, Snapshots.ABSENT, thrown);
        }
      } finally {
        leave(caller, thrown);
      }
    }
  }

  /** The additions of the innermost audited call on this thread, or null. */
  public @Nullable Additions current(CallStack stack) {
    dropLeftConstructors(stack, null);
    for (int i = stack.depth() - 1; i >= 0; i--) {
      if (!stack.at(i).delegated) {
        return stack.at(i).call.additions();
      }
    }
    return null;
  }

  private static Frame push(CallStack stack, AuditedMethod method, @Nullable Object self) {
    stack.next().call.method = method;
    return push(stack, self);
  }

  private static Frame push(CallStack stack, @Nullable Object self) {
    Frame frame = stack.next();
    frame.self = self;
    stack.push();
    return frame;
  }

  private void dropLeftConstructors(CallStack stack, @Nullable AuditedMethod entering) {
    Frame top = stack.top();
    while (top != null
        && top.call.method().isConstructor
        && Delegation.wasLeft(stack, top, entering)) {
      drop(stack, recorder);
      top = stack.top();
    }
  }

  /**
   * A constructor misses its exit only by throwing. A method misses it only when the stack
   * overflows, and the bridge has counted that.
   */
  static void drop(CallStack stack, Recorder recorder) {
    Frame frame = requireNonNull(stack.top());
    if (frame.owesRecord() && frame.call.method().isConstructor) {
      recorder.finishUnobserved(frame.call, Ending.FAILED);
    }
    stack.pop();
  }
}
