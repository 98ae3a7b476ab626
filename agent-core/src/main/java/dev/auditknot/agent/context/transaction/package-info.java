/** Spring's transactions. */
@NullMarked
package dev.auditknot.agent.context.transaction;

import org.jspecify.annotations.NullMarked;
