/** Reads, filters and merges a trail's records while verifying them. Start at Trail. */
@NullMarked
package dev.auditknot.trail.query;

import org.jspecify.annotations.NullMarked;
