package dev.auditknot;

import java.util.concurrent.Callable;
import java.util.function.Supplier;

/** Binds a task to the scope that is open now. A null is left for its executor to refuse. */
final class Carrier {
  private Carrier() {}

  static Runnable carrying(Runnable task) {
    Agent agent = Agent.find();
    if (agent == null || task == null) {
      return task;
    }
    Supplier<Runnable> scope = agent.carry().get();
    return () -> {
      Runnable closer = scope.get();
      try {
        task.run();
      } finally {
        closer.run();
      }
    };
  }

  static <T> Callable<T> carrying(Callable<T> task) {
    Agent agent = Agent.find();
    if (agent == null || task == null) {
      return task;
    }
    Supplier<Runnable> scope = agent.carry().get();
    return () -> {
      Runnable closer = scope.get();
      try {
        return task.call();
      } finally {
        closer.run();
      }
    };
  }
}
