package dev.auditknot.trail.write;

import dev.auditknot.trail.format.Format;
import dev.auditknot.trail.format.SigningKey;
import dev.auditknot.trail.format.VerifyingKey;
import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Who writes a stream.
 *
 * @param startDetail what each start record says of this process
 * @param identity vouches for each new stream
 * @param auditsAccess whether those who read the trail are to record that
 */
public record Author(
    String service,
    Supplier<Map<String, Object>> startDetail,
    @Nullable SigningKey identity,
    boolean auditsAccess) {
  static final String ACCESS_AUDIT = "access_audit";

  /** What each start record and each key change says, so that {@code keys.jsonl} shows it. */
  Map<String, Object> standingDetail() {
    return auditsAccess ? Map.of(ACCESS_AUDIT, true) : Map.of();
  }

  /** The detail of a stream's first record. */
  Map<String, Object> firstDetail(VerifyingKey key, @Nullable Previous previous) {
    Map<String, Object> detail = new LinkedHashMap<>(startDetail.get());
    detail.putAll(standingDetail());
    detail.put("key", key.base64());
    if (identity != null) {
      byte[] signature = identity.sign(Format.identityClaim(key.streamId()));
      detail.put("identity", Base64.getEncoder().encodeToString(signature));
    }
    if (previous != null) {
      detail.put("previous", Details.of("stream", previous.stream(), "reason", previous.reason()));
    }
    return detail;
  }
}
