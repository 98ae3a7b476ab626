package dev.auditknot.agent.frameworks.reactor;

import dev.auditknot.agent.capture.Completion;
import dev.auditknot.agent.value.Snapshots;
import org.reactivestreams.Publisher;
import org.reactivestreams.Subscription;
import reactor.core.CoreSubscriber;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Operators;
import reactor.util.context.Context;

/** Records how a subscription ends, before the subscriber hears of it. */
final class WatchingSubscriber<T> implements CoreSubscriber<T>, Subscription {
  private final CoreSubscriber<? super T> actual;
  private final Completion completion;
  private final boolean single;
  private Subscription upstream = Operators.emptySubscription();

  private WatchingSubscriber(
      CoreSubscriber<? super T> actual, Completion completion, boolean single) {
    this.actual = actual;
    this.completion = completion;
    this.single = single;
  }

  static <T> void subscribe(
      Publisher<T> source, CoreSubscriber<? super T> actual, Completion call) {
    Completion completion;
    try {
      completion = call.subscribe();
    } catch (RuntimeException refusal) {
      Operators.error(actual, refusal);
      return;
    }
    try {
      boolean single = source instanceof Mono;
      completion.start(
          () -> source.subscribe(new WatchingSubscriber<T>(actual, completion, single)), single);
    } catch (RuntimeException | Error e) {
      // Reactor throws what it deems fatal instead of signalling it.
      completion.complete(null, e);
      throw e;
    }
  }

  @Override
  public Context currentContext() {
    return actual.currentContext();
  }

  @Override
  public void onSubscribe(Subscription subscription) {
    upstream = subscription;
    actual.onSubscribe(this);
  }

  /** A Mono's value is its success: many subscribers cancel once they have it. */
  @Override
  public void onNext(T value) {
    if (single) {
      completion.complete(value, null);
    }
    actual.onNext(value);
  }

  @Override
  public void onError(Throwable error) {
    completion.complete(null, error);
    actual.onError(error);
  }

  @Override
  public void onComplete() {
    completion.complete(Snapshots.ABSENT, null);
    actual.onComplete();
  }

  @Override
  public void request(long count) {
    upstream.request(count);
  }

  /** The work is stopped first, since the record may have to wait for the disk. */
  @Override
  public void cancel() {
    try {
      upstream.cancel();
    } finally {
      completion.cancel();
    }
  }
}
