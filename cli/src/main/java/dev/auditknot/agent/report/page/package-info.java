/** A report's parts, and their two forms: HTML and JSON. */
@NullMarked
package dev.auditknot.agent.report.page;

import org.jspecify.annotations.NullMarked;
