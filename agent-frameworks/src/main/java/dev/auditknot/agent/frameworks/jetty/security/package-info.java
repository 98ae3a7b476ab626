/** The security handler of Jetty 12. */
@NullMarked
package dev.auditknot.agent.frameworks.jetty.security;

import org.jspecify.annotations.NullMarked;
