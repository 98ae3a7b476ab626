package dev.auditknot.agent.capture.call;

import org.jspecify.annotations.Nullable;

/**
 * A place on a thread's stack of audited methods, and the token that the advice holds. It is used
 * again for the next call at its depth, so that a call allocates little more than its event.
 */
public final class Frame {
  final CallStack stack;
  final int depth;
  final Call call = new Call();
  @Nullable Object self;

  /** Whether this is the {@code super} or {@code this} call of the frame below, and part of it. */
  boolean delegated;

  /** Whether the constructor here has begun its {@code super(..)} or {@code this(..)}. */
  boolean chained;

  /** What records the outcome, where that is settled before the method returns. */
  private @Nullable Object completion;

  Frame(CallStack stack, int depth) {
    this.stack = stack;
    this.depth = depth;
  }

  public CallStack stack() {
    return stack;
  }

  public Call call() {
    return call;
  }

  public @Nullable Object completion() {
    return completion;
  }

  /** From now on the outcome is not this frame's to record. */
  public void handOver(Object to) {
    completion = to;
  }

  /** Whether the call has no record yet, and none is coming from elsewhere. */
  public boolean owesRecord() {
    return !delegated && completion == null;
  }

  /** An idle thread must keep none of the application's objects, and so none of its loaders. */
  void clear() {
    call.clear();
    self = null;
    delegated = false;
    chained = false;
    completion = null;
  }
}
