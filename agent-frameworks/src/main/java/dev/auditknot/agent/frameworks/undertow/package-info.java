/** Undertow's Servlet container. */
@NullMarked
package dev.auditknot.agent.frameworks.undertow;

import org.jspecify.annotations.NullMarked;
