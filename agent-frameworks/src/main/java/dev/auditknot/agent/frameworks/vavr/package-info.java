/** Vavr's results that carry a failure. */
@NullMarked
package dev.auditknot.agent.frameworks.vavr;

import org.jspecify.annotations.NullMarked;
