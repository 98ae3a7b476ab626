package dev.auditknot.trail.query;

import dev.auditknot.trail.read.Match;
import dev.auditknot.trail.verify.TrailReport;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Merges a page's matches. All streams but the last wait in a spool; the last, which is the
 * largest, is merged with them as it is read.
 */
final class PageTap extends FilterTap {
  private final Spool spool;
  private final long limit;
  private final Predicate<TrailRecord> sink;
  private final Map<String, Long> given;
  private long room;
  private boolean merging;
  private boolean more;

  PageTap(Filter filter, Cursor after, long limit, Predicate<TrailRecord> sink, Spool spool) {
    super(filter, after);
    this.limit = limit;
    this.sink = sink;
    this.spool = spool;
    given = new HashMap<>(after.seqs);
    room = limit;
  }

  @Override
  public synchronized void accept(Match match) throws IOException {
    if (!isNew(match.stream(), match.seq()) || hasEnough(match.stream())) {
      return;
    }
    if (merging) {
      giveAllBefore(match);
      give(match);
    } else {
      spool.add(match);
    }
  }

  @Override
  public void beginLastStream() {
    merging = true;
  }

  /** One match past the limit tells that there are more. */
  @Override
  public synchronized boolean hasEnough(String stream) {
    return merging ? more : spool.count(stream) > limit;
  }

  Page finish(TrailReport report) throws IOException {
    giveAllBefore(null);
    return new Page(report, new Cursor(given), more);
  }

  private void giveAllBefore(@Nullable Match later) throws IOException {
    for (Match match; !more && (match = spool.takeBefore(later)) != null; ) {
      give(match);
    }
  }

  private void give(Match match) {
    if (room == 0) {
      more = true;
      return;
    }
    given.put(match.stream(), match.seq());
    room = sink.test(new TrailRecord(match)) ? room - 1 : 0;
  }
}
