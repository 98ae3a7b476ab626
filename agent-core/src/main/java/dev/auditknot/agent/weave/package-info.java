/** Puts advice into the selected methods as their classes load. */
@NullMarked
package dev.auditknot.agent.weave;

import org.jspecify.annotations.NullMarked;
