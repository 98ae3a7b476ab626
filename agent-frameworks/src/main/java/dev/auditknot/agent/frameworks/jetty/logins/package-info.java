/** Jetty's own logins. */
@NullMarked
package dev.auditknot.agent.frameworks.jetty.logins;

import org.jspecify.annotations.NullMarked;
