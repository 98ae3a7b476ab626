/** Reactor's {@code Mono} and {@code Flux}. */
@NullMarked
package dev.auditknot.agent.frameworks.reactor;

import org.jspecify.annotations.NullMarked;
