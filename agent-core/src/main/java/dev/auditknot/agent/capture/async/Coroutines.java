package dev.auditknot.agent.capture.async;

import dev.auditknot.agent.capture.call.AuditedMethod;
import dev.auditknot.agent.capture.call.CallStack;
import dev.auditknot.agent.capture.call.Calls;
import dev.auditknot.agent.capture.call.Frame;
import dev.auditknot.agent.capture.path.Members;
import org.jspecify.annotations.Nullable;

/**
 * Follows Kotlin's {@code suspend} functions. Such a method is entered once when it is called and
 * again at each resumption. It ends by returning at once, or later by resuming the continuation
 * that it was given, which is therefore replaced by one that watches.
 */
public final class Coroutines {
  private final Calls calls;
  private final LaterResults laterResults;
  private final Members members;
  private final Adapters<Continuations> adapters =
      new Adapters<>(Continuations.class, "KotlinAdapter", "kotlin.coroutines.Continuation");

  /** What a frame knows of its coroutine. */
  private record Watched(Continuations adapter, Completion completion, boolean resumed) {}

  public Coroutines(Calls calls, LaterResults laterResults, Members members) {
    this.calls = calls;
    this.laterResults = laterResults;
    this.members = members;
  }

  /** As {@link Calls#enter}; replaces the last argument of a new call. */
  public @Nullable Frame enter(
      CallStack stack, AuditedMethod method, @Nullable Object self, @Nullable Object[] arguments)
      throws ReflectiveOperationException {
    Object continuation = arguments[arguments.length - 1];
    if (continuation == null) {
      return calls.enter(stack, method, self, arguments);
    }
    Continuations adapter = adapters.get(continuation.getClass());
    Completion earlier = adapter.completionBehind(continuation);
    // The compiler's code sets the sign bit of the label only to re-enter the state's own function.
    if (earlier != null
        && members.read(continuation, "label") instanceof Integer label
        && label < 0) {
      return calls.resume(
          stack, method, earlier.call().additions(), new Watched(adapter, earlier, true));
    }
    Frame frame = calls.enter(stack, method, self, arguments);
    if (frame != null && frame.owesRecord()) {
      // Made now, so that the frame and the completion share them.
      frame.call().additions();
      Completion completion = laterResults.open(frame.call());
      frame.handOver(new Watched(adapter, completion, false));
      arguments[arguments.length - 1] = adapter.watch(continuation, completion);
    }
    return frame;
  }

  /** Records a function that ended without ever suspending; any other ends in its continuation. */
  public void exit(Frame frame, @Nullable Object result, @Nullable Throwable thrown) {
    if (frame.completion() instanceof Watched watched
        && !watched.resumed
        && !watched.adapter.isSuspension(result)) {
      watched.completion.complete(result, thrown);
    }
  }
}
