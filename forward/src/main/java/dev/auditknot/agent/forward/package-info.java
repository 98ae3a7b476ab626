/** Sends the trail's records to receivers, each behind a durable cursor. */
@NullMarked
package dev.auditknot.agent.forward;

import org.jspecify.annotations.NullMarked;
