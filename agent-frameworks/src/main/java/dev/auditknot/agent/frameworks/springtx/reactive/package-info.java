/** Spring's reactive transactions. */
@NullMarked
package dev.auditknot.agent.frameworks.springtx.reactive;

import org.jspecify.annotations.NullMarked;
