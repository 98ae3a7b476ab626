/** Calls in progress on each thread, and their way into the queue. */
@NullMarked
package dev.auditknot.agent.capture.call;

import org.jspecify.annotations.NullMarked;
