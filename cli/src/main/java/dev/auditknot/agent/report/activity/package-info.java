/** What the application's records show: calls, tallies and bursts. */
@NullMarked
package dev.auditknot.agent.report.activity;

import org.jspecify.annotations.NullMarked;
