/** The built-in sinks: one class a receiver. */
@NullMarked
package dev.auditknot.agent.forward.receiver;

import org.jspecify.annotations.NullMarked;
