package dev.auditknot.agent.capture.adapter;

import dev.auditknot.agent.capture.async.Completion;
import dev.auditknot.agent.capture.async.Publishers;
import dev.auditknot.agent.capture.value.Snapshots;
import reactor.core.CoreSubscriber;
import reactor.core.Exceptions;
import reactor.core.Fuseable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** Wraps a publisher in an operator of its own, since Reactor's operators may be audited too. */
public final class ReactorAdapter implements Publishers {
  @Override
  public Object watch(Object publisher, Completion completion) {
    if (publisher instanceof Fuseable.ScalarCallable<?> constant) {
      // just, empty and error have ended already, and Reactor treats them specially.
      completeFrom(constant, publisher instanceof Mono, completion);
      return publisher;
    }
    return publisher instanceof Mono<?> mono
        ? watchMono(mono, completion)
        : watchFlux((Flux<?>) publisher, completion);
  }

  private static void completeFrom(
      Fuseable.ScalarCallable<?> constant, boolean single, Completion completion) {
    try {
      Object value = constant.call();
      completion.complete(single ? value : Snapshots.ABSENT, null);
    } catch (Throwable e) {
      completion.complete(null, Exceptions.unwrap(e));
    }
  }

  private static <T> Mono<T> watchMono(Mono<T> source, Completion completion) {
    return new Mono<>() {
      @Override
      public void subscribe(CoreSubscriber<? super T> subscriber) {
        WatchingSubscriber.subscribe(source, subscriber, completion);
      }
    };
  }

  private static <T> Flux<T> watchFlux(Flux<T> source, Completion completion) {
    return new Flux<>() {
      @Override
      public void subscribe(CoreSubscriber<? super T> subscriber) {
        WatchingSubscriber.subscribe(source, subscriber, completion);
      }
    };
  }
}
