package dev.auditknot.trail.query;

import dev.auditknot.trail.read.Match;
import dev.auditknot.trail.verify.StreamReport;
import java.io.Closeable;
import java.io.IOException;
import java.util.List;
import java.util.function.Consumer;

/** Gathers the newest matches of each stream, and after them each new one. */
final class TailTap extends FilterTap implements Closeable {
  private final long count;
  private Spool spool;
  private boolean following;

  TailTap(Filter filter, long count) {
    super(filter, Cursor.START);
    this.count = count;
    spool = new Spool(count);
  }

  @Override
  public synchronized void accept(Match match) throws IOException {
    if (isNew(match.stream(), match.seq())) {
      spool.add(match);
      if (following) {
        seqs.put(match.stream(), match.seq());
      }
    }
  }

  @Override
  public synchronized boolean needsEarlier(String stream) {
    return spool.count(stream) < count;
  }

  @Override
  public synchronized void forget(String stream) {
    spool.forget(stream);
  }

  /** Gives out what was gathered up to these verdicts. */
  void drain(List<StreamReport> verdicts, Consumer<TrailRecord> sink) throws IOException {
    long surplus = following ? 0 : spool.count() - count;
    for (Match match; (match = spool.takeBefore(null)) != null; surplus--) {
      if (surplus <= 0) {
        sink.accept(new TrailRecord(match));
      }
    }
    verdicts.forEach(verdict -> seqs.merge(verdict.stream(), verdict.lastSeq(), Math::max));
    spool.close();
    spool = new Spool(Long.MAX_VALUE);
    following = true;
  }

  @Override
  public void close() throws IOException {
    spool.close();
  }
}
