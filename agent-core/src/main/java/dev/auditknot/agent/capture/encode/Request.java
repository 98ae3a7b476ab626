package dev.auditknot.agent.capture.encode;

import dev.auditknot.agent.capture.value.Snapshots;
import org.jspecify.annotations.Nullable;

/**
 * The HTTP request during which an event was made. The objects are snapshots.
 *
 * @param status 0 until the request has been answered
 * @param session the fingerprint of its bearer token or session id
 */
public record Request(
    Object method,
    Object route,
    int status,
    @Nullable String remoteAddress,
    @Nullable Object certificateSubject,
    @Nullable String session) {
  private static final int OWN_BYTES = 320;

  int weightBytes() {
    return OWN_BYTES
        + Snapshots.weightBytes(method)
        + Snapshots.weightBytes(route)
        + Snapshots.weightBytes(certificateSubject);
  }
}
