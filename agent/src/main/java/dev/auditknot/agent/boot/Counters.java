package dev.auditknot.agent.boot;

import dev.auditknot.agent.event.EventQueue;
import dev.auditknot.agent.warn.Warnings;
import java.lang.management.ManagementFactory;
import javax.management.ObjectName;

/** The queue's counters as an MBean. */
record Counters(EventQueue queue) implements CountersMBean {
  static void register(EventQueue queue, Warnings warnings) {
    try {
      ManagementFactory.getPlatformMBeanServer()
          .registerMBean(new Counters(queue), new ObjectName("dev.auditknot:type=Audit"));
    } catch (Exception | LinkageError e) {
      warnings.once("cannot register the MBean (" + e + "); it needs the module java.management");
    }
  }

  @Override
  public long getWritten() {
    return queue.stats().written();
  }

  @Override
  public long getDropped() {
    return queue.stats().dropped();
  }

  @Override
  public long getQueued() {
    return queue.stats().queued();
  }

  @Override
  public boolean isHealthy() {
    return queue.stats().healthy();
  }

  @Override
  public long getForwardLag() {
    return forwarding("forward.lag");
  }

  @Override
  public long getForwardErrors() {
    return forwarding("forward.errors");
  }

  @Override
  public long getForwardRejected() {
    return forwarding("forward.rejected");
  }

  @Override
  public long getForwardLost() {
    return forwarding("forward.lost");
  }

  private long forwarding(String name) {
    return queue.stats().forwarding().getOrDefault(name, 0L);
  }
}
