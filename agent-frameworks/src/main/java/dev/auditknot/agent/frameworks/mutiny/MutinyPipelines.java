package dev.auditknot.agent.frameworks.mutiny;

import dev.auditknot.agent.capture.Stage;
import dev.auditknot.agent.capture.Stages;
import dev.auditknot.agent.capture.Waits;
import io.smallrye.mutiny.Multi;
import io.smallrye.mutiny.Uni;
import io.smallrye.mutiny.infrastructure.Infrastructure;
import io.smallrye.mutiny.infrastructure.MultiInterceptor;
import io.smallrye.mutiny.infrastructure.UniInterceptor;
import io.smallrye.mutiny.operators.AbstractMulti;
import io.smallrye.mutiny.subscription.MultiSubscriber;
import io.smallrye.mutiny.subscription.UniSubscriber;
import java.lang.invoke.VarHandle;
import java.lang.reflect.Field;
import java.util.Arrays;
import java.util.concurrent.Executor;

/** Has each operator run in the stage in which it was subscribed to, on whichever thread. */
public final class MutinyPipelines {
  /** Hides the request of whoever happens to signal to a subscriber that has none. */
  private static final Stage NO_REQUEST = () -> null;

  final Stages stages;

  private final Waits waits;
  private volatile boolean following;

  MutinyPipelines(Stages stages, Waits waits) {
    this.stages = stages;
    this.waits = waits;
  }

  /** Follows the operators from now on. That slows each of them. */
  public void follow() throws ReflectiveOperationException {
    if (!following) {
      install();
    }
  }

  /** Makes records for which no event loop waits. */
  public void record(Runnable recording) {
    record(recording, () -> {});
  }

  /** Makes records, and goes on once they are delivered. */
  void record(Runnable recording, Runnable then) {
    waits.record(
        recording,
        Infrastructure.canCallerThreadBeBlocked(),
        task -> Infrastructure.getDefaultExecutor().execute(task),
        then);
  }

  boolean isFollowing() {
    return following;
  }

  Stage current() {
    Stage stage = stages.current();
    return stage == null ? NO_REQUEST : stage;
  }

  Executor carry(Executor executor) {
    if (!following) {
      return executor;
    }
    return task -> {
      Stage stage = current();
      executor.execute(() -> stages.run(stage, task));
    };
  }

  <T> MultiSubscriber<T> carry(MultiSubscriber<T> actual) {
    return actual instanceof CarryingMultiSubscriber
        ? actual
        : new CarryingMultiSubscriber<>(actual, stages, current());
  }

  private synchronized void install() throws ReflectiveOperationException {
    if (following) {
      return;
    }
    following = true;
    append(
        "UNI_INTERCEPTORS",
        new UniInterceptor() {
          @Override
          public <T> UniSubscriber<? super T> onSubscription(
              Uni<T> source, UniSubscriber<? super T> actual) {
            return new CarryingUniSubscriber<T>(actual, stages, current());
          }
        });
    // Many operators subscribe to a Multi without telling its interceptors.
    append(
        "MULTI_INTERCEPTORS",
        new MultiInterceptor() {
          @Override
          public <T> Multi<T> onMultiCreation(Multi<T> source) {
            return new CarryingMulti<>(source, MutinyPipelines.this);
          }
        });
  }

  /** Mutiny itself takes interceptors only from the application's class path. */
  private static void append(String list, Object interceptor) throws ReflectiveOperationException {
    Field field = Infrastructure.class.getDeclaredField(list);
    field.setAccessible(true);
    Object[] before = (Object[]) field.get(null);
    Object[] after = Arrays.copyOf(before, before.length + 1);
    after[before.length] = interceptor;
    // Other threads read the field without a lock.
    VarHandle.releaseFence();
    field.set(null, after);
  }

  static final class CarryingMulti<T> extends AbstractMulti<T> {
    private final Multi<T> source;
    private final MutinyPipelines pipelines;

    CarryingMulti(Multi<T> source, MutinyPipelines pipelines) {
      this.source = source;
      this.pipelines = pipelines;
    }

    @Override
    public void subscribe(MultiSubscriber<? super T> actual) {
      source.subscribe(pipelines.carry(actual));
    }
  }
}
