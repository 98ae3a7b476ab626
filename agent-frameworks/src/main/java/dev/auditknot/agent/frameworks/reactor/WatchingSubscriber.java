package dev.auditknot.agent.frameworks.reactor;

import dev.auditknot.agent.capture.Completion;
import dev.auditknot.agent.value.Snapshots;
import java.util.concurrent.atomic.AtomicInteger;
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
  private final Pipelines pipelines;
  private final Context context;
  private final AtomicInteger steps = new AtomicInteger();

  /** Set once a Mono's value has come, which may then wait for its record on another thread. */
  private volatile boolean valued;

  private Subscription upstream = Operators.emptySubscription();

  private WatchingSubscriber(
      CoreSubscriber<? super T> actual,
      Completion completion,
      boolean single,
      Pipelines pipelines) {
    this.actual = actual;
    this.completion = completion;
    this.single = single;
    this.pipelines = pipelines;
    if (pipelines.isFollowing()) {
      ContextStage stage = pipelines.stageOf(actual.currentContext());
      completion.stageIn(stage.transaction());
      context = stage.inside(completion);
    } else {
      context = actual.currentContext();
    }
  }

  static <T> void subscribe(
      Publisher<T> source, CoreSubscriber<? super T> actual, Completion call, Pipelines pipelines) {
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
          () -> source.subscribe(new WatchingSubscriber<T>(actual, completion, single, pipelines)),
          single);
    } catch (RuntimeException | Error e) {
      // Reactor throws what it deems fatal instead of signalling it.
      completion.complete(null, e);
      throw e;
    }
  }

  @Override
  public Context currentContext() {
    return context;
  }

  @Override
  public void onSubscribe(Subscription subscription) {
    upstream = subscription;
    actual.onSubscribe(this);
  }

  /** A Mono's value is its success: many subscribers cancel once they have it. */
  @Override
  public void onNext(T value) {
    if (!single) {
      actual.onNext(value);
      return;
    }
    valued = true;
    pipelines.record(
        () -> completion.complete(value, null),
        () -> {
          actual.onNext(value);
          passStep();
        });
  }

  @Override
  public void onError(Throwable error) {
    pipelines.record(() -> completion.complete(null, error), () -> actual.onError(error));
  }

  @Override
  public void onComplete() {
    if (valued) {
      passStep();
    } else {
      pipelines.record(() -> completion.complete(Snapshots.ABSENT, null), actual::onComplete);
    }
  }

  /** A Mono completes once its source has, and its value has been passed on. */
  private void passStep() {
    if (steps.incrementAndGet() == 2) {
      actual.onComplete();
    }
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
      pipelines.record(completion::cancel, () -> {});
    }
  }
}
