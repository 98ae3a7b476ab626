/** Spring's problem details. */
@NullMarked
package dev.auditknot.agent.frameworks.springweb.problem;

import org.jspecify.annotations.NullMarked;
