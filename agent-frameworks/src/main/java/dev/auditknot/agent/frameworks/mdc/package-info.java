/** The trace in a logging library's context, whichever library it is. */
@NullMarked
package dev.auditknot.agent.frameworks.mdc;

import org.jspecify.annotations.NullMarked;
