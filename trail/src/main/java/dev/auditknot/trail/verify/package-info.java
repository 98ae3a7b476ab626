/**
 * Checks the rules of docs/trail-format.md. Worker threads condense blocks of lines into runs of
 * records that chain; the calling thread joins the runs in order and applies every rule. Start at
 * Verifier.
 */
@NullMarked
package dev.auditknot.trail.verify;

import org.jspecify.annotations.NullMarked;
