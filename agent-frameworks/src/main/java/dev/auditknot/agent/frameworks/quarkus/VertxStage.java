package dev.auditknot.agent.frameworks.quarkus;

import dev.auditknot.agent.capture.Stage;
import dev.auditknot.agent.context.Request;
import org.jspecify.annotations.Nullable;

/** The stage of a request, as its Vert.x context has it. */
final class VertxStage implements Stage {
  private final Stage serving;
  private volatile boolean shared;

  VertxStage(Stage serving) {
    this.serving = serving;
  }

  @Override
  public @Nullable Request request() {
    return serving.request();
  }

  @Override
  public void noteForeignWork() {
    shared = true;
  }

  /**
   * Whether another request has worked in the context, as after a result that both awaited. A
   * callback that Vert.x runs there may then be either's.
   */
  boolean isShared() {
    return shared;
  }
}
