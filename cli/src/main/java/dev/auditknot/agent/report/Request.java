package dev.auditknot.agent.report;

import dev.auditknot.agent.report.gather.Scope;
import java.nio.file.Path;
import java.time.Instant;

/**
 * How a report was asked for, which it states at its top.
 *
 * @param identity whether verification is given an identity key
 */
public record Request(Path trail, Scope scope, boolean identity, Instant now) {}
