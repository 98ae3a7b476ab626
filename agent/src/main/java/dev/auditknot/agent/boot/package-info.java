/** Starts the agent and wires its parts together. */
@NullMarked
package dev.auditknot.agent.boot;

import org.jspecify.annotations.NullMarked;
