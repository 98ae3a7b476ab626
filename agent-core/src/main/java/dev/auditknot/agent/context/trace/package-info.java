/** Trace and span ids. */
@NullMarked
package dev.auditknot.agent.context.trace;

import org.jspecify.annotations.NullMarked;
