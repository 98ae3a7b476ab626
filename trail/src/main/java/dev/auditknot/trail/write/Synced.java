package dev.auditknot.trail.write;

/**
 * The durable end of a stream.
 *
 * @param segment the first seq of the active segment; the ones before it are durable throughout
 * @param bytes how much of the active segment is durable
 */
public record Synced(String stream, long seq, long segment, long bytes) {}
