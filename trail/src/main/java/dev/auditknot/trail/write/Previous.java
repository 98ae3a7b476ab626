package dev.auditknot.trail.write;

/** A stream that could not be continued, as its successor's first record names it. */
public record Previous(String stream, String reason) {}
