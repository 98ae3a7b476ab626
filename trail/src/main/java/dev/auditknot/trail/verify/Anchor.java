package dev.auditknot.trail.verify;

/** A record of a stream that was kept elsewhere. It pins the id, and every record before it. */
public record Anchor(String stream, long seq, String prevHash) {}
