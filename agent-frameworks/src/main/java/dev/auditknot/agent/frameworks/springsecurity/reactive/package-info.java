/** Spring Security's user in Reactor's context. */
@NullMarked
package dev.auditknot.agent.frameworks.springsecurity.reactive;

import org.jspecify.annotations.NullMarked;
