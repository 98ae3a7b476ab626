/** The build points Kafka's client at these, and away from the JDK's classes of the same names. */
@NullMarked
package dev.auditknot.kafka.standin;

import org.jspecify.annotations.NullMarked;
