/** The Kafka sink, and the consumer behind the collect command. */
@NullMarked
package dev.auditknot.kafka;

import org.jspecify.annotations.NullMarked;
