/** A real Kafka broker on loopback, for tests and benchmarks. */
@NullMarked
package dev.auditknot.broker;

import org.jspecify.annotations.NullMarked;
