package dev.auditknot.agent.capture.adapter;

import dev.auditknot.agent.capture.async.Completion;
import dev.auditknot.agent.capture.async.Continuations;
import kotlin.Result;
import kotlin.ResultKt;
import kotlin.coroutines.Continuation;
import kotlin.coroutines.intrinsics.IntrinsicsKt;
import kotlin.coroutines.jvm.internal.BaseContinuationImpl;
import kotlin.coroutines.jvm.internal.ContinuationImpl;
import org.jspecify.annotations.Nullable;

/** Uses only what the Kotlin compiler's own output relies on. */
public final class KotlinAdapter implements Continuations {
  @Override
  @SuppressWarnings("unchecked") // The compiler's continuations all take an Object.
  public Object watch(Object caller, Completion completion) {
    return new Watcher((Continuation<Object>) caller, completion);
  }

  @Override
  public @Nullable Completion completionBehind(Object continuation) {
    boolean isState =
        continuation instanceof BaseContinuationImpl && !(continuation instanceof Watcher);
    return isState
            && ((BaseContinuationImpl) continuation).getCompletion() instanceof Watcher watcher
        ? watcher.completion
        : null;
  }

  @Override
  public boolean isSuspension(@Nullable Object result) {
    return result == IntrinsicsKt.getCOROUTINE_SUSPENDED();
  }

  /**
   * A {@code ContinuationImpl}, since only that goes back to its dispatcher when a function passes
   * it straight on: with any other, the caller would resume on the wrong thread.
   */
  private static final class Watcher extends ContinuationImpl {
    private static final long serialVersionUID = 1L;

    private final transient Completion completion;

    Watcher(Continuation<Object> caller, Completion completion) {
      super(caller);
      this.completion = completion;
    }

    @Override
    protected @Nullable Object invokeSuspend(@Nullable Object result) {
      completion.complete(
          result, result instanceof Result.Failure failure ? failure.exception : null);
      ResultKt.throwOnFailure(result);
      return result;
    }
  }
}
