package dev.auditknot.agent.frameworks.mutiny;

import dev.auditknot.agent.value.Snapshots;
import io.smallrye.mutiny.Context;
import io.smallrye.mutiny.Multi;
import io.smallrye.mutiny.helpers.Subscriptions;
import io.smallrye.mutiny.subscription.ContextSupport;
import io.smallrye.mutiny.subscription.MultiSubscriber;
import java.util.concurrent.Flow;

/** Tells a {@link SubscriptionWatch} how a {@code Multi} ends. */
final class WatchedMulti<T> implements MultiSubscriber<T>, Flow.Subscription, ContextSupport {
  private final MultiSubscriber<? super T> actual;
  private final SubscriptionWatch watch;
  private volatile Flow.Subscription upstream = Subscriptions.empty();

  WatchedMulti(MultiSubscriber<? super T> actual, SubscriptionWatch watch) {
    this.actual = actual;
    this.watch = watch;
  }

  void subscribeTo(Multi<T> source) {
    watch.start(
        () -> source.subscribe(this), false, refusal -> Subscriptions.fail(actual, refusal));
  }

  @Override
  public Context context() {
    return actual instanceof ContextSupport support ? support.context() : Context.empty();
  }

  @Override
  public void onSubscribe(Flow.Subscription subscription) {
    upstream = subscription;
    actual.onSubscribe(this);
  }

  @Override
  public void onItem(T item) {
    actual.onNext(item);
  }

  @Override
  public void onFailure(Throwable failure) {
    watch.complete(null, failure, () -> actual.onError(failure));
  }

  @Override
  public void onCompletion() {
    watch.complete(Snapshots.ABSENT, null, actual::onComplete);
  }

  @Override
  public void request(long count) {
    upstream.request(count);
  }

  @Override
  public void cancel() {
    watch.cancel(upstream::cancel);
  }
}
