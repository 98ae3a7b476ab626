package dev.auditknot.agent.frameworks.auth;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.auditknot.trail.format.Sha256;
import java.nio.ByteBuffer;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;

/**
 * The credentials whose login has been recorded within the hour. One that is forgotten is recorded
 * again.
 */
final class RecentLogins {
  private static final int MAX_ENTRIES = 10_000;
  private static final long HOUR_NANOS = TimeUnit.HOURS.toNanos(1);

  private final LongSupplier nanoTime;

  /** By a hash, since a name may be a key. The oldest comes first. */
  private final Map<ByteBuffer, Long> recordedNanos = new LinkedHashMap<>();

  RecentLogins(LongSupplier nanoTime) {
    this.nanoTime = nanoTime;
  }

  /** Whether this login is to be recorded; if so, the same one is not for an hour. */
  boolean isFirst(String credentials) {
    ByteBuffer key = ByteBuffer.wrap(Sha256.of(credentials.getBytes(UTF_8)));
    long now = nanoTime.getAsLong();
    synchronized (this) {
      Long last = recordedNanos.get(key);
      if (last != null && now - last < HOUR_NANOS) {
        return false;
      }
      recordedNanos.remove(key);
      recordedNanos.put(key, now);
      if (recordedNanos.size() > MAX_ENTRIES) {
        recordedNanos.remove(recordedNanos.keySet().iterator().next());
      }
      return true;
    }
  }
}
