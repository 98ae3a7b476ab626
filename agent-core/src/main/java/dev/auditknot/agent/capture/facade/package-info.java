/** The agent's side of the {@code Audit} facade. */
@NullMarked
package dev.auditknot.agent.capture.facade;

import org.jspecify.annotations.NullMarked;
