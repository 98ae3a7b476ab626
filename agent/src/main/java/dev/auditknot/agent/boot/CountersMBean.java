package dev.auditknot.agent.boot;

/** The attributes of {@code dev.auditknot:type=Audit}; the same as {@code Audit.stats()}. */
public interface CountersMBean {
  long getWritten();

  long getDropped();

  long getQueued();

  boolean isHealthy();

  long getForwardLag();

  long getForwardErrors();

  long getForwardRejected();

  long getForwardLost();
}
