/** Spring's STOMP messages over WebSocket. */
@NullMarked
package dev.auditknot.agent.frameworks.stomp;

import org.jspecify.annotations.NullMarked;
