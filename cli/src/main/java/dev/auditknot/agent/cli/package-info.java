/** The command line: one class a command, listed in Main. */
@NullMarked
package dev.auditknot.agent.cli;

import org.jspecify.annotations.NullMarked;
