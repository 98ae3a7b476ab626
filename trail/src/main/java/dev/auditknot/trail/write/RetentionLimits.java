package dev.auditknot.trail.write;

import java.nio.file.Path;
import java.util.Comparator;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.Map;

/** How much of a service's trail is kept. {@link Long#MAX_VALUE} is no limit. */
public record RetentionLimits(long maxAgeMillis, long maxBytes) {
  /**
   * A segment that could be deleted.
   *
   * @param millis the time of its newest record
   */
  record Candidate(long firstSeq, long bytes, long millis) {}

  public boolean keepsEverything() {
    return maxAgeMillis == Long.MAX_VALUE && maxBytes == Long.MAX_VALUE;
  }

  /**
   * Chooses what to delete: the oldest segments of all streams, and of each stream only its first.
   *
   * @param streams each stream's candidates in order; emptied of the chosen ones
   * @return for each stream that loses any, the first seq of the last one that it loses
   */
  Map<Path, Long> choose(Map<Path, Deque<Candidate>> streams, long totalBytes, long nowMillis) {
    Map<Path, Long> chosen = new LinkedHashMap<>();
    long remainingBytes = totalBytes;
    while (true) {
      Map.Entry<Path, Deque<Candidate>> oldest =
          streams.entrySet().stream()
              .filter(stream -> !stream.getValue().isEmpty())
              .min(Comparator.comparingLong(stream -> stream.getValue().getFirst().millis()))
              .orElse(null);
      if (oldest == null) {
        return chosen;
      }
      Candidate segment = oldest.getValue().removeFirst();
      boolean expired = segment.millis() < nowMillis && nowMillis - segment.millis() > maxAgeMillis;
      if (!expired && remainingBytes <= maxBytes) {
        return chosen;
      }
      remainingBytes -= segment.bytes();
      chosen.put(oldest.getKey(), segment.firstSeq());
    }
  }
}
