package dev.auditknot.agent.capture;

import dev.auditknot.agent.context.Request;
import org.jspecify.annotations.Nullable;

/** Puts a {@link Stage} in force on a thread. It runs at each signal, so it seldom allocates. */
public final class Stages {
  private static final Object UNCHANGED = new Object();

  /** What a thread had, before it turned to another request. */
  private record Outer(@Nullable Stage stage, Contexts.@Nullable Scope scope) {}

  private final Recorder recorder;
  private volatile boolean anyAudited;

  Stages(Recorder recorder) {
    this.recorder = recorder;
  }

  /** Whether a method has been woven. */
  public boolean anyAudited() {
    return anyAudited;
  }

  /** This thread's. */
  public @Nullable Stage current() {
    return recorder.thread().stage;
  }

  /**
   * Gives the token for {@link #leave}. The thread's scopes do not reach into another request's
   * work, and a scope that this work leaves open ends with it.
   */
  public @Nullable Object enter(Stage stage) {
    ThreadState thread = recorder.thread();
    Stage outer = thread.stage;
    if (outer == stage) {
      return UNCHANGED;
    }
    thread.stage = stage;
    Request request = stage.request();
    if (request == (outer == null ? null : outer.request())) {
      return outer;
    }
    Outer saved = new Outer(outer, thread.scope);
    thread.scope = null;
    return saved;
  }

  public void leave(@Nullable Object token) {
    if (token instanceof Outer outer) {
      ThreadState thread = recorder.thread();
      thread.stage = outer.stage;
      thread.scope = outer.scope;
    } else if (token != UNCHANGED) {
      recorder.thread().stage = (Stage) token;
    }
  }

  public void run(Stage stage, Runnable work) {
    Object token = enter(stage);
    try {
      work.run();
    } finally {
      leave(token);
    }
  }

  void noteAudited() {
    anyAudited = true;
  }
}
