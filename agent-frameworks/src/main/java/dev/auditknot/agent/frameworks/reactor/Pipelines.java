package dev.auditknot.agent.frameworks.reactor;

import dev.auditknot.agent.capture.Stage;
import dev.auditknot.agent.capture.Stages;
import dev.auditknot.agent.capture.Transaction;
import dev.auditknot.agent.capture.Waits;
import java.time.Duration;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Publisher;
import reactor.core.CorePublisher;
import reactor.core.CoreSubscriber;
import reactor.core.Fuseable;
import reactor.core.publisher.ConnectableFlux;
import reactor.core.publisher.Flux;
import reactor.core.publisher.FluxOperator;
import reactor.core.publisher.GroupedFlux;
import reactor.core.publisher.Hooks;
import reactor.core.publisher.Mono;
import reactor.core.publisher.MonoOperator;
import reactor.core.publisher.Operators;
import reactor.core.publisher.ParallelFlux;
import reactor.core.scheduler.Schedulers;
import reactor.util.context.Context;

/** Has each operator run in the stage that its context describes, on whichever thread. */
public final class Pipelines {
  /**
   * These run no function but their sources' own. Reactor flattens chains of them, which it could
   * not do through a wrapper, so a long chain would overflow the stack.
   */
  private static final Set<String> FLATTENED =
      Set.of(
          "FluxConcatArray",
          "FluxMerge",
          "MonoIgnoreThen",
          "MonoWhen",
          "MonoFirstWithSignal",
          "FluxFirstWithSignal");

  private static final ClassValue<Boolean> IS_LEFT_ALONE =
      new ClassValue<>() {
        @Override
        protected Boolean computeValue(Class<?> type) {
          return Fuseable.ScalarCallable.class.isAssignableFrom(type)
              || ConnectableFlux.class.isAssignableFrom(type)
              || GroupedFlux.class.isAssignableFrom(type)
              || type == CarryingMono.class
              || type == CarryingFlux.class
              || FLATTENED.contains(type.getName().replace("reactor.core.publisher.", ""));
        }
      };

  private final Stages stages;
  private final Waits waits;
  private final Function<? super Publisher<Object>, ? extends Publisher<Object>> lift =
      Operators.liftPublisher((source, actual) -> carry(actual));
  private volatile Function<Context, @Nullable Transaction> transactions = context -> null;
  private volatile boolean following;

  private final boolean hasFacade = Stages.hasFacade(Mono.class);

  Pipelines(Stages stages, Waits waits) {
    this.stages = stages;
    this.waits = waits;
  }

  /** Whether anything may be recorded inside an operator: a woven method, or the facade's event. */
  public boolean anyAudited() {
    return hasFacade || stages.anyAudited();
  }

  /** Follows the operators that are assembled from now on. That slows each of them. */
  public void follow() {
    if (!following) {
      Hooks.onEachOperator("auditknot", this::wrap);
      following = true;
    }
  }

  /** Says how to find the transaction that a context is in. */
  public void findTransactionsBy(Function<Context, @Nullable Transaction> finder) {
    transactions = finder;
  }

  /** The publisher, with all its operators working for the request of this stage. */
  public <T> Mono<T> serve(Mono<T> work, Stage serving) {
    return new MonoOperator<T, T>(work) {
      @Override
      public void subscribe(CoreSubscriber<? super T> actual) {
        Pipelines.this.subscribe(
            source, actual, actual.currentContext().put(ContextStage.SERVING, serving));
      }
    };
  }

  /** The key under which {@link #serve} puts its stage into a context. */
  public static Object servingKey() {
    return ContextStage.SERVING;
  }

  /** The context of the operator that this thread is running. */
  public @Nullable Context context() {
    return stages.current() instanceof ContextStage stage ? stage.context : null;
  }

  /** Makes records, and completes once they are delivered. No event loop waits for that. */
  public Mono<Void> afterRecording(Runnable recording) {
    return Mono.create(sink -> record(recording, sink::success));
  }

  /** Makes records for which nobody waits. */
  public void record(Runnable recording) {
    waits.record(recording);
  }

  /** Makes records, and goes on once they are delivered. */
  void record(Runnable recording, Runnable then) {
    waits.record(
        recording,
        !Schedulers.isInNonBlockingThread(),
        task -> Schedulers.parallel().schedule(task),
        then);
  }

  boolean isFollowing() {
    return following;
  }

  ContextStage stageOf(Context context) {
    return stages.current() instanceof ContextStage stage && stage.context == context
        ? stage
        : new ContextStage(context, transactions);
  }

  /** The subscriber, with each of its signals in its own stage. */
  public <T> CoreSubscriber<T> carry(CoreSubscriber<T> actual) {
    return actual instanceof CarryingSubscriber
        ? actual
        : new CarryingSubscriber<>(actual, stages, stageOf(actual.currentContext()));
  }

  private Publisher<Object> wrap(Publisher<Object> operator) {
    if (IS_LEFT_ALONE.get(operator.getClass())) {
      return operator;
    } else if (operator instanceof Mono<Object> mono) {
      return new CarryingMono<>(mono, this);
    } else if (operator instanceof Flux<Object> flux) {
      return new CarryingFlux<>(flux, this);
    }
    return operator instanceof ParallelFlux ? lift.apply(operator) : operator;
  }

  private <T> void subscribe(
      CorePublisher<? extends T> source, CoreSubscriber<? super T> actual, Context context) {
    ContextStage stage = stageOf(context);
    Object token = stages.enter(stage);
    try {
      source.subscribe(new CarryingSubscriber<T>(actual, stages, stage));
    } finally {
      stages.leave(token);
    }
  }

  private static final class CarryingMono<T> extends MonoOperator<T, T> {
    private final Pipelines pipelines;

    CarryingMono(Mono<T> source, Pipelines pipelines) {
      super(source);
      this.pipelines = pipelines;
    }

    @Override
    public void subscribe(CoreSubscriber<? super T> actual) {
      pipelines.subscribe(source, actual, actual.currentContext());
    }

    // Some sources answer these by themselves, also on a thread that must not block.

    @Override
    public @Nullable T block() {
      return source.block();
    }

    @Override
    public @Nullable T block(Duration timeout) {
      return source.block(timeout);
    }
  }

  private static final class CarryingFlux<T> extends FluxOperator<T, T> {
    private final Pipelines pipelines;

    CarryingFlux(Flux<T> source, Pipelines pipelines) {
      super(source);
      this.pipelines = pipelines;
    }

    @Override
    public void subscribe(CoreSubscriber<? super T> actual) {
      pipelines.subscribe(source, actual, actual.currentContext());
    }

    @Override
    public int getPrefetch() {
      return source.getPrefetch();
    }
  }
}
