/** Records, counts and verdicts as the commands print them. */
@NullMarked
package dev.auditknot.agent.cli.output;

import org.jspecify.annotations.NullMarked;
