/** One class a benchmark, each listed in Main. */
@NullMarked
package dev.auditknot.benchmarks;

import org.jspecify.annotations.NullMarked;
