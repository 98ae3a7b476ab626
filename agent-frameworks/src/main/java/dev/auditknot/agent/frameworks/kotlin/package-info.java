/** Kotlin's {@code suspend} functions. */
@NullMarked
package dev.auditknot.agent.frameworks.kotlin;

import org.jspecify.annotations.NullMarked;
