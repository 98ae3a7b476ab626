package dev.auditknot.trail.collect;

import dev.auditknot.trail.read.RecordHead;

/** A record, and where it came from. */
record Arrival(RecordHead record, String origin) {}
