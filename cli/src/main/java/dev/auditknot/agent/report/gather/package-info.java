/** What every part of a report works with: a record, the period, and bounded lists. */
@NullMarked
package dev.auditknot.agent.report.gather;

import org.jspecify.annotations.NullMarked;
