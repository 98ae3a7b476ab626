/** Immutable, bounded and redacted snapshots of the application's values. */
@NullMarked
package dev.auditknot.agent.value;

import org.jspecify.annotations.NullMarked;
