package dev.auditknot.trail.write;

import dev.auditknot.trail.format.Format;
import dev.auditknot.trail.format.RecordBody;
import dev.auditknot.trail.format.SigningKey;
import dev.auditknot.trail.format.SystemAction;
import dev.auditknot.trail.format.SystemRecord;
import dev.auditknot.trail.format.Timestamps;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Writes one stream. One thread owns it.
 *
 * <p>A record is first <em>appended</em> to a buffer, then <em>written</em> to the operating
 * system, then <em>synced</em>. After any exception the owner must {@link #repair} before anything
 * else, and then append again what lies past {@link #writtenSeq}.
 */
public final class StreamWriter implements Closeable {
  /** With the line that passes it, this usually still fits a buffer of 256 KB. */
  private static final int FLUSH_BYTES = 248 * 1024;

  private final String id;
  private final Store store;
  private final Rotation rotation;
  private final Clocks clocks;
  private final Chain chain;
  private final Map<String, Object> standingDetail;

  private Head written;
  private Head synced;
  private long segmentMillis;
  private boolean signedLineInBuffer;
  private boolean syncFailed;

  /** The head must be durable. */
  StreamWriter(String id, Author author, Head head, Store store, Rotation rotation, Clocks clocks) {
    this.id = id;
    this.store = store;
    this.rotation = rotation;
    this.clocks = clocks;
    chain = new Chain(id, author.service(), head);
    standingDetail = author.standingDetail();
    written = head;
    synced = head;
    segmentMillis = head.segment().bytes() > 0 ? head.segment().maxMillis() : clocks.millis();
  }

  /**
   * Begins a stream on standard output or error.
   *
   * @param lock what the application holds while it writes there
   */
  public static StreamWriter onConsole(
      OutputStream out, Object lock, Author author, @Nullable Previous previous, Clocks clocks)
      throws IOException {
    SigningKey.Pair key = SigningKey.generate();
    StreamWriter stream =
        new StreamWriter(
            key.verifying().streamId(),
            author,
            Head.beforeFirstRecord(key),
            new ConsoleStore(out, lock),
            Rotation.NEVER,
            clocks);
    stream.start(author.firstDetail(key.verifying(), previous));
    return stream;
  }

  public String id() {
    return id;
  }

  public long writtenSeq() {
    return written.seq();
  }

  public long signedSeq() {
    return written.signedSeq();
  }

  public long syncedSeq() {
    return synced.seq();
  }

  /** How far the files are durable. Each call gives a new object. */
  public Synced synced() {
    return new Synced(id, synced.seq(), synced.segment().firstSeq(), synced.segment().bytes());
  }

  public long segmentFirstSeq() {
    return written.segment().firstSeq();
  }

  public boolean hasUnsignedRecords() {
    return chain.seq() > written.signedSeq();
  }

  /** The last record that is sure to have survived the loss. */
  public long survivingSeq(StreamLostException loss) {
    return switch (loss.extent()) {
      case NONE -> writtenSeq();
      case UNSYNCED -> syncedSeq();
      case ACTIVE_SEGMENT -> segmentFirstSeq() - 1;
    };
  }

  /**
   * Appends an unsigned record, after a checkpoint or a rotation if it needs one; gives its seq.
   */
  public long append(RecordBody body) throws IOException {
    if (chain.lines().length() >= FLUSH_BYTES) {
      flush();
    }
    while (true) {
      long millis = body.timestampMillis();
      if (millis - written.signedMillis() > Format.MAX_UNSIGNED_MILLIS) {
        sign(new SystemRecord(SystemAction.CHECKPOINT, millis, Map.of()), null, false);
      }
      if (chain.append(body, rotation.maxBytes())) {
        return chain.seq();
      }
      rotate(Map.of(), Math.max(millis, clocks.millis()));
    }
  }

  /** Hands the buffered lines to the operating system. */
  public void flush() throws IOException {
    if (chain.lines().length() > 0) {
      write(chain.head());
    }
  }

  public void sync() throws IOException {
    flush();
    if (synced.seq() < written.seq()) {
      syncFailed = true;
      store.sync(written.segment().bytes());
      synced = written;
      syncFailed = false;
    }
  }

  public void checkpoint() throws IOException {
    sign(now(SystemAction.CHECKPOINT, Map.of()), null, false);
  }

  public void changeKey() throws IOException {
    changeKey(now(SystemAction.CHECKPOINT, Map.of()), false);
  }

  /** Finishes the active segment if it is full or the day has changed. */
  public void rotateIfDue() throws IOException {
    if (isRotationDue()) {
      rotate(Map.of(), clocks.millis());
    }
  }

  /** Finishes the active segment, unless it is empty. */
  public void finishSegment() throws IOException {
    flush();
    if (written.segment().bytes() > 0) {
      rotate(Map.of(), clocks.millis());
    }
  }

  /** Makes durable that the segment which ends in this record is about to be deleted. */
  public void recordRetention(long throughSeq, String throughHash) throws IOException {
    Map<String, Object> detail = Details.of("through_seq", throughSeq, "through_hash", throughHash);
    sign(now(SystemAction.RETENTION, detail), null, false);
    sync();
  }

  public void stop(List<String> unmatchedRules) throws IOException {
    changeKey(now(SystemAction.STOP, Details.of("unmatched_rules", unmatchedRules)), false);
  }

  /**
   * Makes the stream whole again after an exception. Lines that got out whole stay, since a reader
   * may have seen them. {@link #writtenSeq} may have moved either way, even if this throws.
   */
  public void repair() throws IOException {
    long known = written.segment().bytes();
    if (written.keyChange() == null || synced.seq() < written.seq()) {
      long reached = store.lengthAfterFailure(known) - known;
      if (!signedLineInBuffer && reached > 0) {
        written = chain.headWithin(reached);
      }
      signedLineInBuffer = false;
      chain.reset(written);
      // A failed sync leaves pages that look clean and are not on disk; another would pass.
      if (syncFailed && !store.rewrite(synced, written)) {
        written = synced;
        chain.reset(written);
      }
      store.cutTo(written.segment().bytes());
      syncFailed = false;
    }
    finishKeyChange();
  }

  /** See {@link Store#releaseReserve}. */
  public void releaseReserve() throws IOException {
    store.releaseReserve();
  }

  /** Lets go of the files and the lock, and writes nothing. */
  @Override
  public void close() throws IOException {
    store.close();
  }

  void start(Map<String, Object> detail) throws IOException {
    finishKeyChange();
    Map<String, Object> all = new LinkedHashMap<>(detail);
    all.putAll(standingDetail);
    sign(now(SystemAction.START, all), null, false);
  }

  void appendSigned(SystemRecord record) throws IOException {
    sign(record, null, false);
  }

  boolean isRotationDue() {
    return rotation.isDue(written.segment().bytes(), segmentMillis, clocks.millis());
  }

  /** Ends the active segment with a checkpoint that also has the given detail. */
  void rotate(Map<String, Object> more, long millis) throws IOException {
    flush();
    Head.Extent segment = written.segment();
    Map<String, Object> bounds = Details.of("first_seq", segment.firstSeq());
    bounds.put("min_ts", Timestamps.format(segment.minMillis()));
    bounds.put("max_ts", Timestamps.format(segment.maxMillis()));
    // In keys.jsonl, this proves retention where the segment itself is encrypted.
    bounds.put("pruned_through", segment.prunedThrough());
    Map<String, Object> detail = Details.of("segment", bounds);
    detail.putAll(more);
    changeKey(new SystemRecord(SystemAction.CHECKPOINT, millis, detail), true);
  }

  private void changeKey(SystemRecord record, boolean closesSegment) throws IOException {
    SigningKey.Pair next = SigningKey.generate();
    store.stageKey(next);
    Map<String, Object> detail = new LinkedHashMap<>(record.detail());
    detail.putAll(standingDetail);
    detail.put("next_key", next.verifying().base64());
    sign(new SystemRecord(record.action(), record.timestampMillis(), detail), next, closesSegment);
    finishKeyChange();
  }

  /** The commit point of a key change is its record's sync: only then is the old key destroyed. */
  private void finishKeyChange() throws IOException {
    Head.KeyChange change = written.keyChange();
    if (change == null) {
      return;
    }
    sync();
    store.commitKey(written, change);
    if (change.closesSegment()) {
      segmentMillis = clocks.millis();
    }
    synced = written.settled();
    written = synced;
    chain.reset(written);
  }

  /** A signed line is written alone, so a failed write never leaves a key change in doubt. */
  private void sign(SystemRecord record, SigningKey.@Nullable Pair nextKey, boolean closesSegment)
      throws IOException {
    flush();
    signedLineInBuffer = true;
    write(chain.appendSigned(record, nextKey, closesSegment));
    signedLineInBuffer = false;
  }

  private void write(Head after) throws IOException {
    store.append(written.segment().bytes(), chain.lines().array(), chain.lines().length());
    written = after;
    chain.reset(after);
  }

  private SystemRecord now(SystemAction action, Map<String, ?> detail) {
    return new SystemRecord(action, clocks.millis(), detail);
  }
}
