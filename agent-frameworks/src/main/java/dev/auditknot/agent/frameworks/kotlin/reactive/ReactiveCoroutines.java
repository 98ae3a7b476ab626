package dev.auditknot.agent.frameworks.kotlin.reactive;

import dev.auditknot.agent.capture.Stage;
import dev.auditknot.agent.capture.Stages;
import dev.auditknot.agent.integration.Hook;
import dev.auditknot.agent.integration.Integration;
import kotlin.coroutines.AbstractCoroutineContextElement;
import kotlin.coroutines.CoroutineContext;
import kotlinx.coroutines.ThreadContextElement;
import kotlinx.coroutines.flow.Flow;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Subscriber;

/** A coroutine that a publisher starts keeps that publisher's stage, wherever it resumes. */
@Integration(
    title = "Kotlin's coroutines for Reactor",
    anchor = "kotlinx.coroutines.reactive.FlowSubscription")
final class ReactiveCoroutines {
  private static final CoroutineContext.Key<Staged> KEY = new CoroutineContext.Key<>() {};

  private final Stages stages;

  ReactiveCoroutines(Stages stages) {
    this.stages = stages;
  }

  @Hook(
      optional = {
        "kotlinx.coroutines.reactor.MonoCoroutine#<init>",
        "kotlinx.coroutines.reactive.PublisherCoroutine#<init>"
      })
  CoroutineContext start(@Nullable Object unmade, CoroutineContext context) {
    Stage stage = stages.current();
    return stage == null ? context : context.plus(new Staged(stages, stage));
  }

  @Hook("kotlinx.coroutines.reactive.FlowSubscription#<init>")
  CoroutineContext collect(
      @Nullable Object unmade, Flow<?> flow, Subscriber<?> subscriber, CoroutineContext context) {
    return start(unmade, context);
  }

  private static final class Staged extends AbstractCoroutineContextElement
      implements ThreadContextElement<@Nullable Object> {
    private final Stages stages;
    private final Stage stage;

    Staged(Stages stages, Stage stage) {
      super(KEY);
      this.stages = stages;
      this.stage = stage;
    }

    @Override
    public @Nullable Object updateThreadContext(CoroutineContext context) {
      return stages.enter(stage);
    }

    @Override
    public void restoreThreadContext(CoroutineContext context, @Nullable Object token) {
      stages.leave(token);
    }
  }
}
