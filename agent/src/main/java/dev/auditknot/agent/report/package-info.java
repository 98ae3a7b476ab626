/** What a trail shows an auditor, gathered in one pass and in bounded memory. */
@NullMarked
package dev.auditknot.agent.report;

import org.jspecify.annotations.NullMarked;
