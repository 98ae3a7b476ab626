/** Starts a JVM for each measurement, checks what it wrote, and prints ratios. */
@NullMarked
package dev.auditknot.benchmarks.harness;

import org.jspecify.annotations.NullMarked;
