/** Jetty 12 with Jakarta EE 10 or later. */
@NullMarked
package dev.auditknot.agent.frameworks.jetty;

import org.jspecify.annotations.NullMarked;
