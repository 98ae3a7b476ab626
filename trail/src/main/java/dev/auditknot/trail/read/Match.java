package dev.auditknot.trail.read;

/**
 * A record that a query asked for.
 *
 * @param line the stored bytes without the line end; not to be changed
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared; a copy for each record would cost.
public record Match(String stream, long seq, long timestampMillis, byte[] line) {}
