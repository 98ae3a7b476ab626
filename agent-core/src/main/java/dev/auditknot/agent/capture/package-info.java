/** A call becomes an immutable event. */
@NullMarked
package dev.auditknot.agent.capture;

import org.jspecify.annotations.NullMarked;
