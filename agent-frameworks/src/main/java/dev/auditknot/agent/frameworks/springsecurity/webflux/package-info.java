/** Spring Security's filters for WebFlux. */
@NullMarked
package dev.auditknot.agent.frameworks.springsecurity.webflux;

import org.jspecify.annotations.NullMarked;
