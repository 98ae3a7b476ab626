/** The options that commands share, and the record of who gave them. */
@NullMarked
package dev.auditknot.agent.cli.input;

import org.jspecify.annotations.NullMarked;
