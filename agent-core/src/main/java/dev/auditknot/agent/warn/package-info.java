/** The agent's voice on standard error. */
@NullMarked
package dev.auditknot.agent.warn;

import org.jspecify.annotations.NullMarked;
