/** Scala's results that carry a failure. */
@NullMarked
package dev.auditknot.agent.frameworks.scala;

import org.jspecify.annotations.NullMarked;
