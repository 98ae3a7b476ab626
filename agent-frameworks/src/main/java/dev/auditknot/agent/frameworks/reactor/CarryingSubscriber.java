package dev.auditknot.agent.frameworks.reactor;

import dev.auditknot.agent.capture.Stages;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Subscription;
import reactor.core.CoreSubscriber;
import reactor.core.Fuseable;
import reactor.core.publisher.Operators;
import reactor.util.context.Context;

/**
 * Passes each signal on with a stage in force. It refuses fusion, which would run one operator's
 * function inside another's signal. Each signal enters the stage by hand, to spare a lambda.
 */
final class CarryingSubscriber<T> implements CoreSubscriber<T>, Fuseable.QueueSubscription<T> {
  private final CoreSubscriber<? super T> actual;
  private final Stages stages;
  private final ContextStage stage;
  private Subscription upstream = Operators.emptySubscription();

  CarryingSubscriber(CoreSubscriber<? super T> actual, Stages stages, ContextStage stage) {
    this.actual = actual;
    this.stages = stages;
    this.stage = stage;
  }

  @Override
  public Context currentContext() {
    return stage.context;
  }

  @Override
  public void onSubscribe(Subscription subscription) {
    upstream = subscription;
    Object token = stages.enter(stage);
    try {
      actual.onSubscribe(this);
    } finally {
      stages.leave(token);
    }
  }

  @Override
  public void onNext(T value) {
    Object token = stages.enter(stage);
    try {
      actual.onNext(value);
    } finally {
      stages.leave(token);
    }
  }

  @Override
  public void onError(Throwable error) {
    Object token = stages.enter(stage);
    try {
      actual.onError(error);
    } finally {
      stages.leave(token);
    }
  }

  @Override
  public void onComplete() {
    Object token = stages.enter(stage);
    try {
      actual.onComplete();
    } finally {
      stages.leave(token);
    }
  }

  @Override
  public void request(long count) {
    Object token = stages.enter(stage);
    try {
      upstream.request(count);
    } finally {
      stages.leave(token);
    }
  }

  @Override
  public void cancel() {
    Object token = stages.enter(stage);
    try {
      upstream.cancel();
    } finally {
      stages.leave(token);
    }
  }

  @Override
  public int requestFusion(int mode) {
    return Fuseable.NONE;
  }

  @Override
  public @Nullable T poll() {
    return null;
  }

  @Override
  public int size() {
    return 0;
  }

  @Override
  public boolean isEmpty() {
    return true;
  }

  @Override
  public void clear() {}
}
