/** The process that a command runs in: its terminal, messages, signals and exit status. */
@NullMarked
package dev.auditknot.agent.cli.console;

import org.jspecify.annotations.NullMarked;
