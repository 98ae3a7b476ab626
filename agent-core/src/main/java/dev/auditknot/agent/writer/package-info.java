/** From the ring to the trail: waiting, batching, counting what is lost, and recovering. */
@NullMarked
package dev.auditknot.agent.writer;

import org.jspecify.annotations.NullMarked;
