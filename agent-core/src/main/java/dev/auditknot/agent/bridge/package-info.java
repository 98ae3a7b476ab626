/** The one class that woven code calls, and the way from it into the agent. */
@NullMarked
package dev.auditknot.agent.bridge;

import org.jspecify.annotations.NullMarked;
