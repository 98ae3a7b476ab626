/** What the agent's own records show: when it ran, with which options, and on which methods. */
@NullMarked
package dev.auditknot.agent.report.coverage;

import org.jspecify.annotations.NullMarked;
