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
}
