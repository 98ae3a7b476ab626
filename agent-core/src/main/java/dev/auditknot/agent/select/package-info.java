/** Decides which methods are audited and what their records hold, for the agent and for scan. */
@NullMarked
package dev.auditknot.agent.select;

import org.jspecify.annotations.NullMarked;
