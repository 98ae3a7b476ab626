package dev.auditknot.agent.frameworks.kotlin;

import dev.auditknot.agent.capture.Callback;
import dev.auditknot.agent.capture.Completion;
import dev.auditknot.agent.capture.OutcomeResult;
import dev.auditknot.agent.integration.Integration;
import dev.auditknot.agent.value.Members;
import kotlin.Result;
import kotlin.ResultKt;
import kotlin.coroutines.Continuation;
import kotlin.coroutines.intrinsics.IntrinsicsKt;
import kotlin.coroutines.jvm.internal.BaseContinuationImpl;
import kotlin.coroutines.jvm.internal.ContinuationImpl;
import org.jspecify.annotations.Nullable;

/**
 * A {@code suspend} function is entered once when it is called and again at each resumption. It
 * ends by returning at once, or later by resuming the continuation that it was given. This uses
 * only what the Kotlin compiler's own output relies on.
 */
@Integration(
    title = "Kotlin",
    anchor = "kotlin.coroutines.Continuation",
    results = {Result.class, Result.Failure.class},
    callback = Continuation.class,
    callbackMethodReturns = Object.class)
final class Coroutines implements Callback, OutcomeResult {
  private final Members members;

  Coroutines(Members members) {
    this.members = members;
  }

  @Override
  @SuppressWarnings("unchecked") // The compiler's continuations all take an Object.
  public Object watch(Object caller, Completion completion) {
    return new Watcher((Continuation<Object>) caller, completion);
  }

  /**
   * The compiler sets the sign bit of a state's label only to re-enter the state's own function.
   */
  @Override
  public @Nullable Completion resumed(Object continuation) throws ReflectiveOperationException {
    return continuation instanceof BaseContinuationImpl state
            && !(state instanceof Watcher)
            && state.getCompletion() instanceof Watcher watcher
            && members.read(state, "label") instanceof Integer label
            && label < 0
        ? watcher.completion
        : null;
  }

  /** A {@code Result} is its value or its failure itself, and is boxed only in generic code. */
  @Override
  public Settled settled(Object result) {
    try {
      Object value = result instanceof Result ? members.read(result, "value") : result;
      return value instanceof Result.Failure failure
          ? Settled.thrown(failure.exception)
          : Settled.value(value);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("this version keeps a result's value elsewhere", e);
    }
  }

  @Override
  public boolean hasEnded(@Nullable Object result) {
    return result != IntrinsicsKt.getCOROUTINE_SUSPENDED();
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
