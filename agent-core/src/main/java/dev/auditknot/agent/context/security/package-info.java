/** Spring Security's actor and events. */
@NullMarked
package dev.auditknot.agent.context.security;

import org.jspecify.annotations.NullMarked;
