package dev.auditknot.agent.frameworks.reactor;

import dev.auditknot.agent.capture.Completion;
import dev.auditknot.agent.capture.LaterResult;
import dev.auditknot.agent.capture.OutcomeResult;
import dev.auditknot.agent.capture.Stages;
import dev.auditknot.agent.capture.Waits;
import dev.auditknot.agent.integration.Integration;
import dev.auditknot.agent.value.Snapshots;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Publisher;
import reactor.core.CoreSubscriber;
import reactor.core.Exceptions;
import reactor.core.Fuseable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** Wraps a publisher in an operator of its own, since Reactor's operators may be audited too. */
@Integration(
    title = "Reactor",
    anchor = "reactor.core.publisher.Mono",
    results = {Mono.class, Flux.class},
    replaces = {Mono.class, Flux.class, Publisher.class})
public final class Reactor implements OutcomeResult, LaterResult {
  private final Pipelines pipelines;

  Reactor(Stages stages, Waits waits) {
    pipelines = new Pipelines(stages, waits);
  }

  public Pipelines pipelines() {
    return pipelines;
  }

  /**
   * {@code just}, {@code empty} and {@code error} have ended, and Reactor treats them specially.
   */
  @Override
  public @Nullable Settled settled(Object publisher) {
    if (!(publisher instanceof Fuseable.ScalarCallable<?> constant)) {
      return null;
    }
    try {
      Object value = constant.call();
      return Settled.value(publisher instanceof Mono ? value : Snapshots.ABSENT);
    } catch (Throwable e) {
      return Settled.thrown(Exceptions.unwrap(e));
    }
  }

  @Override
  public Object watch(Object publisher, Completion completion) {
    return publisher instanceof Mono<?> mono
        ? watchMono(mono, completion)
        : watchFlux((Flux<?>) publisher, completion);
  }

  private <T> Mono<T> watchMono(Mono<T> source, Completion completion) {
    return new Mono<>() {
      @Override
      public void subscribe(CoreSubscriber<? super T> subscriber) {
        WatchingSubscriber.subscribe(source, subscriber, completion, pipelines);
      }
    };
  }

  private <T> Flux<T> watchFlux(Flux<T> source, Completion completion) {
    return new Flux<>() {
      @Override
      public void subscribe(CoreSubscriber<? super T> subscriber) {
        WatchingSubscriber.subscribe(source, subscriber, completion, pipelines);
      }
    };
  }
}
