/** Log4j's thread context. */
@NullMarked
package dev.auditknot.agent.frameworks.log4j;

import org.jspecify.annotations.NullMarked;
