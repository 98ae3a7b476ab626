package dev.auditknot.agent.report;

import dev.auditknot.agent.report.gather.Scope;
import java.nio.file.Path;
import java.time.Instant;

/**
 * How a report was asked for, which it states at its top.
 *
 * @param accessService the service of the streams that record who read the trail
 * @param identity whether verification is given an identity key
 */
public record Request(
    Path trail, Scope scope, String accessService, boolean identity, Instant now) {}
