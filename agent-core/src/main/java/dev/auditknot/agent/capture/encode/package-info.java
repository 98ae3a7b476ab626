/** The event of a call, and how it becomes a record's fields. */
@NullMarked
package dev.auditknot.agent.capture.encode;

import org.jspecify.annotations.NullMarked;
