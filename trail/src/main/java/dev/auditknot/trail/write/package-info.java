/** Writing a stream: the chain, its files, continuing after a restart, sealing and pruning. */
@NullMarked
package dev.auditknot.trail.write;

import org.jspecify.annotations.NullMarked;
