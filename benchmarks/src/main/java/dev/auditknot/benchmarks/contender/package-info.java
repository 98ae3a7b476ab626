/** Auditknot and its peers, each recording the same call with the same fields. */
@NullMarked
package dev.auditknot.benchmarks.contender;

import org.jspecify.annotations.NullMarked;
