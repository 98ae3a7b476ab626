package dev.auditknot.agent.writer;

/**
 * How the queue and the writer behave.
 *
 * @param block whether a caller waits for room in a full ring
 */
public record WriterSettings(
    int capacity,
    long maxBytes,
    boolean block,
    long maxWaitNanos,
    long syncNanos,
    long checkpointNanos,
    long keyNanos) {}
