/** Finds the verb and the table of a statement, and nothing else of it. */
@NullMarked
package dev.auditknot.agent.frameworks.jdbc.sql;

import org.jspecify.annotations.NullMarked;
