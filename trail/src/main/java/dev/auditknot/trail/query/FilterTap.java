package dev.auditknot.trail.query;

import dev.auditknot.trail.read.RecordHead;
import dev.auditknot.trail.read.RecordScanner;
import dev.auditknot.trail.read.Tap;
import java.util.HashMap;
import java.util.Map;

/** A tap that takes a filter's matches, and knows how far it has taken those of each stream. */
abstract class FilterTap implements Tap {
  private final Filter filter;
  final Map<String, Long> seqs;

  FilterTap(Filter filter, Cursor after) {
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
