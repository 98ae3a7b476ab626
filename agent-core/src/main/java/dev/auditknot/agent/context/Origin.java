package dev.auditknot.agent.context;

import dev.auditknot.agent.value.Snapshots;
import org.jspecify.annotations.Nullable;

/**
 * The request during which an event was made. The objects are snapshots.
 *
 * @param protocol the record's field that holds the method, the route and the status
 * @param route null where the protocol has none
 * @param status a number or a short word; null until the request has been answered
 * @param session the fingerprint of its bearer token or session id
 */
public record Origin(
    String protocol,
    Object method,
    @Nullable Object route,
    @Nullable Object status,
    @Nullable String remoteAddress,
    @Nullable Object certificateSubject,
    @Nullable String session) {
  private static final int OWN_BYTES = 320;

  public Origin with(@Nullable Object otherRoute, @Nullable Object otherStatus) {
    return with(method, otherRoute, otherStatus);
  }

  public Origin with(
      Object otherMethod, @Nullable Object otherRoute, @Nullable Object otherStatus) {
    return new Origin(
        protocol, otherMethod, otherRoute, otherStatus, remoteAddress, certificateSubject, session);
  }

  int weightBytes() {
    return OWN_BYTES
        + Snapshots.weightBytes(method)
        + Snapshots.weightBytes(route)
        + Snapshots.weightBytes(certificateSubject);
  }
}
