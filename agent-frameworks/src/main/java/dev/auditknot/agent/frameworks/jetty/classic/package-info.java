/** Jetty 9 to 11, and Jetty 12 with EE 8 or 9, which keeps their design. */
@NullMarked
package dev.auditknot.agent.frameworks.jetty.classic;

import org.jspecify.annotations.NullMarked;
