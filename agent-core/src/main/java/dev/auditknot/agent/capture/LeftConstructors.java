package dev.auditknot.agent.capture;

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
  private final Map<ThreadState, WeakReference<Thread>> threads = new ConcurrentHashMap<>();

  private volatile int sweepSize = MIN_SWEEP_SIZE;

  LeftConstructors(Recorder recorder) {
    this.recorder = recorder;
  }

  /** Called once by each thread that runs an audited constructor. */
  void watch(ThreadState state) {
    threads.put(state, new WeakReference<>(Thread.currentThread()));
    if (threads.size() > sweepSize) {
      sweep();
      sweepSize = Math.max(MIN_SWEEP_SIZE, 2 * threads.size());
    }
  }

  /** For shutdown. The calls of a thread that still lives are its own, so they are only counted. */
  void recordAll() {
    sweep();
    threads.forEach(
        (state, reference) -> {
          Thread thread = reference.get();
          if (thread != null && isLeft(state, thread)) {
            recorder.countLoss(InstantiationException.class);
          }
        });
  }

  private void sweep() {
    threads.forEach(
        (state, reference) -> {
          Thread thread = reference.get();
          if ((thread == null || !thread.isAlive()) && threads.remove(state) != null) {
            while (state.depth() > 0) {
              state.drop(recorder);
            }
          }
        });
  }

  /** A call that is on top both before and after the thread is looked at was there throughout. */
  private static boolean isLeft(ThreadState state, Thread thread) {
    Call top = state.glimpse();
    AuditedMethod method = top == null ? null : top.method;
    if (top == null || method == null || !method.isConstructor) {
      return false;
    }
    long startNanos = top.startNanos;
    for (StackTraceElement element : thread.getStackTrace()) {
      if (element.getMethodName().equals("<init>")
          && element.getClassName().equals(method.plan.className())) {
        return false;
      }
    }
    return top.method == method && top.startNanos == startNanos;
  }
}
