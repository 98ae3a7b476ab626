package dev.auditknot.trail.query;

import dev.auditknot.trail.read.RecordHead;
import dev.auditknot.trail.read.RecordScanner;
import dev.auditknot.trail.read.Tap;
import java.util.HashMap;
import java.util.Map;

/** A filter, and how far each stream's matches have been taken: what every tap starts from. */
abstract class Positions implements Tap {
  private final Filter filter;
  final Map<String, Long> seqs;

  Positions(Filter filter, Cursor after) {
    this.filter = filter;
    seqs = new HashMap<>(after.seqs);
  }

  @Override
  public boolean matches(RecordScanner record) {
    return filter.matches(record);
  }

  @Override
  public boolean skips() {
    return filter.hasTimes() || !seqs.isEmpty();
  }

  @Override
  public boolean needs(RecordHead closing, long minMillis, long maxMillis) {
    return isNew(closing.stream(), closing.seq()) && filter.mayMatch(closing, minMillis, maxMillis);
  }

  boolean isNew(String stream, long seq) {
    return seq > seqs.getOrDefault(stream, 0L);
  }
}
