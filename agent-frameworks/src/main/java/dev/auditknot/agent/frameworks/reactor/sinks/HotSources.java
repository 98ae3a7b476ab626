package dev.auditknot.agent.frameworks.reactor.sinks;

import dev.auditknot.agent.frameworks.reactor.Pipelines;
import dev.auditknot.agent.frameworks.reactor.Reactor;
import dev.auditknot.agent.integration.Hook;
import dev.auditknot.agent.integration.Integration;
import reactor.core.CoreSubscriber;

/** Gives the operator that follows a sink or a connection its own stage. */
@Integration(title = "Reactor's sinks", anchor = HotSources.PUBLISHER + "Operators")
final class HotSources {
  static final String PUBLISHER = "reactor.core.publisher.";

  private final Pipelines pipelines;

  HotSources(Reactor reactor) {
    pipelines = reactor.pipelines();
  }

  /**
   * These sources pass no operator's hook, and signal on the thread of whoever feeds them. That may
   * be working for another request, also for a subscriber that came before operators were followed.
   */
  @Hook(
      optional = {
        PUBLISHER + "SinkEmptyMulticast#subscribe", PUBLISHER + "SinkOneMulticast#subscribe",
        PUBLISHER + "SinkManyUnicast#subscribe",
            PUBLISHER + "SinkManyUnicastNoBackpressure#subscribe",
        PUBLISHER + "SinkManyEmitterProcessor#subscribe",
            PUBLISHER + "SinkManyReplayProcessor#subscribe",
        PUBLISHER + "SinkManyBestEffort#subscribe", "reactor.netty.channel.FluxReceive#subscribe"
      })
  CoreSubscriber<Object> subscribe(Object source, CoreSubscriber<Object> actual) {
    return pipelines.anyAudited() ? pipelines.carry(actual) : actual;
  }
}
