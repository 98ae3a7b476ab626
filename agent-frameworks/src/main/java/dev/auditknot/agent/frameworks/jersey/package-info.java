/** Jersey's routes and users. */
@NullMarked
package dev.auditknot.agent.frameworks.jersey;

import org.jspecify.annotations.NullMarked;
