/** Calls that end after their method returns: futures, publishers and coroutines. */
@NullMarked
package dev.auditknot.agent.capture.async;

import org.jspecify.annotations.NullMarked;
