package dev.auditknot.agent.frameworks.mutiny;

import dev.auditknot.agent.capture.Completion;
import dev.auditknot.agent.capture.Stage;
import dev.auditknot.agent.capture.Stages;
import dev.auditknot.agent.capture.Transaction;
import dev.auditknot.agent.context.Request;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One subscription to an audited call's result. Its end is recorded before anybody hears of it. */
final class SubscriptionWatch {

  private final @Nullable Transaction transaction;
  private final MutinyPipelines pipelines;

  /** Replaced before the source is subscribed to. */
  private Completion completion;

  /**
   * @param transaction the one in which the result was assembled
   */
  SubscriptionWatch(Completion call, @Nullable Transaction transaction, MutinyPipelines pipelines) {
    this.completion = call;
    this.transaction = transaction;
    this.pipelines = pipelines;
  }

  /**
   * @param single whether the subscriber does nothing until the work has ended
   * @param refused hears why a strict call must not run again
   */
  void start(Runnable subscription, boolean single, Consumer<Throwable> refused) {
    try {
      completion = completion.subscribe();
    } catch (RuntimeException refusal) {
      refused.accept(refusal);
      return;
    }
    try {
      if (pipelines.isFollowing()) {
        completion.stageIn(null);
        pipelines.stages.run(
            new Inside(pipelines.current(), completion),
            () -> completion.start(subscription, single));
      } else {
        completion.start(subscription, single);
      }
    } catch (RuntimeException | Error e) {
      completion.complete(null, e);
      throw e;
    }
  }

  void complete(@Nullable Object result, @Nullable Throwable failure, Runnable then) {
    end(() -> completion.complete(result, failure), then);
  }

  /** The work is stopped first, since the record may have to wait for the disk. */
  void cancel(Runnable stop) {
    try {
      stop.run();
    } finally {
      end(completion::cancel, () -> {});
    }
  }

  /** Work that outlives its transaction is not in it. */
  private void end(Runnable recording, Runnable then) {
    if (transaction != null && transaction.ending() == null) {
      completion.stageIn(transaction);
    }
    pipelines.record(recording, then);
  }

  /** The stage of the work that a call's result stands for. */
  private static final class Inside implements Stage {
    private final Stage serving;
    private final List<Completion> calls;

    Inside(Stage outer, Completion call) {
      serving = outer instanceof Inside inside ? inside.serving : outer;
      calls = Stages.nest(call, outer);
    }

    @Override
    public @Nullable Request request() {
      return serving.request();
    }

    @Override
    public List<Completion> enclosing() {
      return calls;
    }
  }
}
