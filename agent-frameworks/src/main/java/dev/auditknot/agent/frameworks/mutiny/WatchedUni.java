package dev.auditknot.agent.frameworks.mutiny;

import io.smallrye.mutiny.Context;
import io.smallrye.mutiny.Uni;
import io.smallrye.mutiny.helpers.EmptyUniSubscription;
import io.smallrye.mutiny.operators.AbstractUni;
import io.smallrye.mutiny.subscription.UniSubscriber;
import io.smallrye.mutiny.subscription.UniSubscription;
import org.jspecify.annotations.Nullable;

/** Tells a {@link SubscriptionWatch} how a {@code Uni} ends. */
final class WatchedUni<T> implements UniSubscriber<T> {
  private final UniSubscriber<? super T> actual;
  private final SubscriptionWatch watch;

  WatchedUni(UniSubscriber<? super T> actual, SubscriptionWatch watch) {
    this.actual = actual;
    this.watch = watch;
  }

  void subscribeTo(Uni<T> source) {
    watch.start(
        () -> AbstractUni.subscribe(source, this),
        true,
        refusal -> {
          actual.onSubscribe(EmptyUniSubscription.DONE);
          actual.onFailure(refusal);
        });
  }

  @Override
  public Context context() {
    return actual.context();
  }

  @Override
  public void onSubscribe(UniSubscription upstream) {
    actual.onSubscribe(() -> watch.cancel(upstream::cancel));
  }

  @Override
  public void onItem(@Nullable T item) {
    watch.complete(item, null, () -> actual.onItem(item));
  }

  @Override
  public void onFailure(Throwable failure) {
    watch.complete(null, failure, () -> actual.onFailure(failure));
  }
}
