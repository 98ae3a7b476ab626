/** SLF4J's MDC. */
@NullMarked
package dev.auditknot.agent.frameworks.slf4j;

import org.jspecify.annotations.NullMarked;
