/** Applies the agent's selection to jars and folders, without running them. */
@NullMarked
package dev.auditknot.agent.scan;

import org.jspecify.annotations.NullMarked;
