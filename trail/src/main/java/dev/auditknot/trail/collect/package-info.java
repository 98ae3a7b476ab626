/** Rebuilds streams from their lines, which may come twice, out of order, or from a forger. */
@NullMarked
package dev.auditknot.trail.collect;

import org.jspecify.annotations.NullMarked;
