/** One table of options, from which parsing, messages and docs/options.md come. */
@NullMarked
package dev.auditknot.agent.config;

import org.jspecify.annotations.NullMarked;
