package dev.auditknot.agent.capture.call;

import java.lang.ref.WeakReference;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Finds constructors that an exception out of {@code super(..)} has left, on threads that never
 * touch audited code again.
 */
final class LeftConstructors {
  private static final int MIN_SWEEP_SIZE = 64;

  private final Recorder recorder;

  /** Held weakly, since a thread keeps its context class loader. */
  private final Map<CallStack, WeakReference<Thread>> threads = new ConcurrentHashMap<>();

  private volatile int sweepSize = MIN_SWEEP_SIZE;

  LeftConstructors(Recorder recorder) {
    this.recorder = recorder;
  }

  /** Called once by each thread that runs an audited constructor. */
  void watch(CallStack stack) {
    threads.put(stack, new WeakReference<>(Thread.currentThread()));
    if (threads.size() > sweepSize) {
      sweep();
      sweepSize = Math.max(MIN_SWEEP_SIZE, 2 * threads.size());
    }
  }

  /**
   * For shutdown. The frames of a thread that still lives are its own, so they are only counted.
   */
  void recordAll() {
    sweep();
    threads.forEach(
        (stack, reference) -> {
          Thread thread = reference.get();
          if (thread != null && isLeft(stack, thread)) {
            recorder.countLoss(InstantiationException.class);
          }
        });
  }

  private void sweep() {
    threads.forEach(
        (stack, reference) -> {
          Thread thread = reference.get();
          if ((thread == null || !thread.isAlive()) && threads.remove(stack) != null) {
            while (stack.depth() > 0) {
              Calls.drop(stack, recorder);
            }
          }
        });
  }

  /** A call that is on top both before and after the thread is looked at was there throughout. */
  private static boolean isLeft(CallStack stack, Thread thread) {
    Frame top = stack.glimpse();
    AuditedMethod method = top == null ? null : top.call.method;
    if (top == null || method == null || !method.isConstructor) {
      return false;
    }
    long startNanos = top.call.startNanos;
    for (StackTraceElement element : thread.getStackTrace()) {
      if (element.getMethodName().equals("<init>")
          && element.getClassName().equals(method.plan.className())) {
        return false;
      }
    }
    return top.call.method == method && top.call.startNanos == startNanos;
  }
}
