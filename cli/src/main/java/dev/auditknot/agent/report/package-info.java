/**
 * The SOC 2 and GDPR reports. Each gathers its activity and coverage in one pass and in bounded
 * memory, and makes a page of them.
 */
@NullMarked
package dev.auditknot.agent.report;

import org.jspecify.annotations.NullMarked;
