/** Finds and loads plug-ins. */
@NullMarked
package dev.auditknot.agent.forward.plugin;

import org.jspecify.annotations.NullMarked;
