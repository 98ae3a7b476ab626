/** Writes through JDBC, and the ends of connections' transactions. */
@NullMarked
package dev.auditknot.agent.frameworks.jdbc;

import org.jspecify.annotations.NullMarked;
