/** Undertow's own logins. */
@NullMarked
package dev.auditknot.agent.frameworks.undertow.logins;

import org.jspecify.annotations.NullMarked;
