/** Reactor's sources that no operator's hook sees. */
@NullMarked
package dev.auditknot.agent.frameworks.reactor.sinks;

import org.jspecify.annotations.NullMarked;
