package dev.auditknot.trail.query;

import dev.auditknot.trail.verify.TrailReport;

/**
 * How a page of results ended.
 *
 * @param report the verdict on what was read
 * @param next where the next page begins, also if its records are yet to be written
 * @param more whether a further record matches already
 */
public record Page(TrailReport report, Cursor next, boolean more) {}
