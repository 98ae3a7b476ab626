/** JTA, as Narayana gives it. */
@NullMarked
package dev.auditknot.agent.frameworks.narayana;

import org.jspecify.annotations.NullMarked;
