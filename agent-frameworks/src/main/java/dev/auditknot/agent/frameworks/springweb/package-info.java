/** The statuses of Spring's results and exceptions. */
@NullMarked
package dev.auditknot.agent.frameworks.springweb;

import org.jspecify.annotations.NullMarked;
