package dev.auditknot.agent.frameworks.mutiny;

import dev.auditknot.agent.capture.Completion;
import dev.auditknot.agent.capture.LaterResult;
import dev.auditknot.agent.capture.Stages;
import dev.auditknot.agent.capture.Transaction;
import dev.auditknot.agent.capture.Transactions;
import dev.auditknot.agent.capture.Waits;
import dev.auditknot.agent.integration.Hook;
import dev.auditknot.agent.integration.Integration;
import io.smallrye.mutiny.Multi;
import io.smallrye.mutiny.Uni;
import io.smallrye.mutiny.operators.AbstractMulti;
import io.smallrye.mutiny.operators.AbstractUni;
import io.smallrye.mutiny.subscription.MultiSubscriber;
import io.smallrye.mutiny.subscription.UniSubscriber;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/** Follows a {@code Uni} or {@code Multi} to its end, and a stage to wherever they go on. */
@Integration(
    title = "Mutiny",
    anchor = "io.smallrye.mutiny.Uni",
    results = {Uni.class, Multi.class},
    replaces = {Uni.class, Multi.class})
public final class Mutiny implements LaterResult {
  private static final String OPERATORS = "io.smallrye.mutiny.operators.";

  private final MutinyPipelines pipelines;
  private final Transactions transactions;

  Mutiny(Stages stages, Waits waits, Transactions transactions) {
    this.pipelines = new MutinyPipelines(stages, waits);
    this.transactions = transactions;
  }

  public MutinyPipelines pipelines() {
    return pipelines;
  }

  @Override
  public Object watch(Object result, Completion completion) {
    // Quarkus resumes a transaction in the callbacks that were assembled in it.
    Transaction transaction = pipelines.isFollowing() ? transactions.current() : null;
    return result instanceof Uni<?> uni
        ? watchUni(uni, completion, transaction)
        : watchMulti((Multi<?>) result, completion, transaction);
  }

  /** This operator and the next subscribe to their source on another thread. */
  @Hook(optional = OPERATORS + "uni.UniRunSubscribeOn#<init>")
  Executor moveUni(@Nullable Object unmade, Uni<?> source, Executor executor) {
    return pipelines.carry(executor);
  }

  @Hook(optional = OPERATORS + "multi.MultiSubscribeOnOp#<init>")
  Executor moveMulti(@Nullable Object unmade, Multi<?> source, Executor executor) {
    return pipelines.carry(executor);
  }

  /** Processors pass no interceptor, and signal on the thread of whoever feeds them. */
  @Hook(
      optional = {
        OPERATORS + "multi.processors.BroadcastProcessor#subscribe",
        OPERATORS + "multi.processors.UnicastProcessor#subscribe"
      })
  MultiSubscriber<Object> subscribe(Object source, MultiSubscriber<Object> actual) {
    return pipelines.isFollowing() ? pipelines.carry(actual) : actual;
  }

  private <T> Uni<T> watchUni(Uni<T> source, Completion call, @Nullable Transaction transaction) {
    return new AbstractUni<T>() {
      @Override
      public void subscribe(UniSubscriber<? super T> actual) {
        new WatchedUni<T>(actual, new SubscriptionWatch(call, transaction, pipelines))
            .subscribeTo(source);
      }
    };
  }

  private <T> Multi<T> watchMulti(
      Multi<T> source, Completion call, @Nullable Transaction transaction) {
    if (!(source instanceof MutinyPipelines.CarryingMulti)
        && !source.getClass().getName().startsWith(OPERATORS)) {
      // The caller may need the class, as for the status and the headers of a RestMulti.
      throw new UnsupportedOperationException();
    }
    return new AbstractMulti<T>() {
      @Override
      public void subscribe(MultiSubscriber<? super T> actual) {
        new WatchedMulti<T>(actual, new SubscriptionWatch(call, transaction, pipelines))
            .subscribeTo(source);
      }
    };
  }
}
