package dev.auditknot.agent.frameworks.smallrye;

import dev.auditknot.agent.capture.Stage;
import dev.auditknot.agent.capture.Stages;
import dev.auditknot.agent.integration.Hook;
import dev.auditknot.agent.integration.Integration;
import io.smallrye.context.impl.Contextualized;
import java.util.concurrent.Callable;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Takes a stage to the task of a {@code ManagedExecutor}, also from a thread of no framework. */
@Integration(title = "SmallRye's managed executors", anchor = ManagedExecutors.EXECUTOR)
final class ManagedExecutors {
  static final String EXECUTOR = "io.smallrye.context.SmallRyeManagedExecutor";

  private final Stages stages;

  ManagedExecutors(Stages stages) {
    this.stages = stages;
  }

  @Hook({EXECUTOR + "#execute", EXECUTOR + "#submit", EXECUTOR + "#runAsync"})
  @Nullable Runnable run(Object executor, @Nullable Runnable task) {
    Stage stage = stageFor(task);
    return task == null || stage == null ? task : () -> stages.run(stage, task);
  }

  @Hook(EXECUTOR + "#supplyAsync")
  @Nullable Supplier<?> supply(Object executor, @Nullable Supplier<?> task) {
    Stage stage = stageFor(task);
    return task == null || stage == null ? task : () -> stages.call(stage, task::get);
  }

  @Hook(EXECUTOR + "#submit")
  @Nullable Callable<?> call(Object executor, @Nullable Callable<?> task) {
    Stage stage = stageFor(task);
    return task == null || stage == null ? task : () -> stages.call(stage, task::call);
  }

  /** A task that has a context of its own must stay known as such. */
  @SuppressWarnings("UnnecessaryMethodReference") // The new stage has less than the old.
  private @Nullable Stage stageFor(@Nullable Object task) {
    Stage stage = task instanceof Contextualized ? null : stages.current();
    // Only the request: the task is in no transaction of the pipeline's.
    return stage == null ? null : stage::request;
  }
}
