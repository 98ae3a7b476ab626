/** Spring WebFlux's requests. */
@NullMarked
package dev.auditknot.agent.frameworks.webflux;

import org.jspecify.annotations.NullMarked;
