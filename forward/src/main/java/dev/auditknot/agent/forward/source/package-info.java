/** Reads a stream from where a forwarder left off, and keeps that place. */
@NullMarked
package dev.auditknot.agent.forward.source;

import org.jspecify.annotations.NullMarked;
