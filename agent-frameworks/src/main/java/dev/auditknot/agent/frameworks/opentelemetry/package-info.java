/** OpenTelemetry's API, in an application or inside its agent. */
@NullMarked
package dev.auditknot.agent.frameworks.opentelemetry;

import org.jspecify.annotations.NullMarked;
