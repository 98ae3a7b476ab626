package dev.auditknot.agent.capture.async;

import dev.auditknot.agent.capture.call.Call;
import dev.auditknot.agent.capture.call.Recorder;
import dev.auditknot.agent.capture.encode.Ending;
import dev.auditknot.agent.warn.Warnings;
import java.util.concurrent.CompletionStage;

/** Follows a call whose result stands for work that is still to be done. */
public final class LaterResults {
  private final Recorder recorder;
  private final Warnings warnings;
  private final OpenCalls openCalls;
  private final Adapters<Publishers> publishers =
      new Adapters<>(Publishers.class, "ReactorAdapter", "reactor.core.CorePublisher");

  private final ClassValue<Shape> shapes =
      new ClassValue<>() {
        @Override
        protected Shape computeValue(Class<?> type) {
          return Shape.of(type);
        }
      };

  public LaterResults(Recorder recorder, Warnings warnings) {
    this.recorder = recorder;
    this.warnings = warnings;
    this.openCalls = new OpenCalls(recorder);
  }

  public boolean endsLater(Object result) {
    return shapes.get(result.getClass()) != Shape.PLAIN;
  }

  /** Sees to the call's record, and gives what the caller is to get. */
  public Object follow(Call call, Object result) {
    Shape shape = shapes.get(result.getClass());
    Completion completion = open(call);
    try {
      if (shape == Shape.STAGE) {
        watch((CompletionStage<?>) result, completion);
        return result;
      } else if (shape == Shape.REACTOR && call.method().plan().mayReplaceResult()) {
        return publishers.get(result.getClass()).watch(result, completion);
      }
    } catch (RuntimeException | LinkageError e) {
      giveUp(
          completion,
          result.getClass().getName() + " that cannot be watched (" + e.getClass().getName() + ")");
      return result;
    }
    giveUp(completion, result.getClass().getName());
    return result;
  }

  /** Queues a {@code pending} record for each call that has not ended. */
  public void recordUnfinished() {
    openCalls.recordUnfinished();
  }

  Completion open(Call call) {
    return new Completion(recorder, openCalls, call.copy());
  }

  private void giveUp(Completion completion, String what) {
    if (completion.withdraw()) {
      warnings.once(
          completion.call().method().plan().source()
              + " returns a "
              + what
              + ", a shape that is not supported: its records have the outcome pending. Return a CompletionStage,"
              + " declare a Mono or a Flux, or audit the method that does the work");
      recorder.finishUnobserved(completion.call(), Ending.PENDING);
    }
  }

  private static void watch(CompletionStage<?> stage, Completion completion) {
    stage.handle(
        (result, thrown) -> {
          completion.complete(result, thrown);
          return Boolean.TRUE;
        });
  }
}
