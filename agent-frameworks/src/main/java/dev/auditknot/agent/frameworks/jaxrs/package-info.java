/** The statuses of JAX-RS. */
@NullMarked
package dev.auditknot.agent.frameworks.jaxrs;

import org.jspecify.annotations.NullMarked;
