package dev.auditknot.agent.frameworks.jdbc;

import org.jspecify.annotations.Nullable;

/**
 * The time in which an ORM writes one entity or collection, on one thread. Its statements get no
 * records of their own, and its event shares the fate of the last of them.
 */
public final class Flush {
  final @Nullable Flush outer;
  @Nullable Batch batch;
  int index;
  boolean paused;

  Flush(@Nullable Flush outer) {
    this.outer = outer;
  }

  /** The application's listeners are running, until {@link #resume}. Their SQL is their own. */
  public void pause() {
    paused = true;
  }

  public void resume() {
    paused = false;
  }

  /** Whether any statement has been run, or added to a batch. */
  public boolean hasStatement() {
    return batch != null;
  }

  void follow(Batch statements) {
    batch = statements;
    index = statements.size - 1;
  }
}
