/** Finds the verb and the table of a statement, and tells what its error means. */
@NullMarked
package dev.auditknot.agent.frameworks.jdbc.sql;

import org.jspecify.annotations.NullMarked;
