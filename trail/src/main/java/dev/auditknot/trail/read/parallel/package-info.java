/**
 * Reads a stream's files on all cores, and condenses their lines into runs of records that chain.
 */
@NullMarked
package dev.auditknot.trail.read.parallel;

import org.jspecify.annotations.NullMarked;
