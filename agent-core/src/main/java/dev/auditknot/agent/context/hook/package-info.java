/** How the agent reaches into frameworks that it is not compiled against. */
@NullMarked
package dev.auditknot.agent.context.hook;

import org.jspecify.annotations.NullMarked;
