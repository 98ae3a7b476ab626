/**
 * Checks the rules of docs/trail-format.md. Workers in {@code read.parallel} condense lines into
 * runs of records that chain; the calling thread joins the runs in order and applies every rule.
 * Start at Verifier, then StreamCheck, SegmentsCheck and Chain.
 */
@NullMarked
package dev.auditknot.trail.verify;

import org.jspecify.annotations.NullMarked;
