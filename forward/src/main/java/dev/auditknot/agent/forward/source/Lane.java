package dev.auditknot.agent.forward.source;

import static java.util.Objects.requireNonNull;

import dev.auditknot.trail.format.Format;
import dev.auditknot.trail.format.SegmentName;
import dev.auditknot.trail.write.Sealer;
import dev.auditknot.trail.write.StreamFiles;
import dev.auditknot.trail.write.Synced;
import java.io.Closeable;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One stream as one forwarder sees it: what is still to be sent. The forwarder's thread owns it.
 */
public final class Lane implements Closeable {
  /** With a sink's envelopes this stays under the megabyte that receivers commonly take. */
  private static final int MAX_BATCH_BYTES = 700_000;

  private final Path stream;
  private final String name;
  private final Sealer.Gate zstdGate;
  private final Consumer<String> damage;

  /** Read, and not yet delivered. */
  private final List<StoredLine> pending = new ArrayList<>();

  private CursorFiles.@Nullable Locked cursor;
  private @Nullable DurableLines tail;
  private boolean full;

  // Any thread reads these two.
  private volatile long sentSeq;
  private volatile long lastSeq;

  /** The newest segment's state at the last look, and when nothing was left to send. */
  private String seen = "";

  private String drained = "";

  public Lane(Path stream, String name, Sealer.Gate zstdGate, Consumer<String> damage) {
    this.stream = stream;
    this.name = name;
    this.zstdGate = zstdGate;
    this.damage = damage;
  }

  public String id() {
    return StreamFiles.name(stream);
  }

  public boolean exists() {
    return !Files.notExists(stream);
  }

  /** The records still to be sent, given what this process has synced, if anything. */
  public long lag(@Nullable Synced synced) {
    return Math.max(0, (synced == null ? lastSeq : synced.seq()) - sentSeq);
  }

  /** Keeps the claim on the stream's segments alive. */
  public void claim() throws IOException {
    CursorFiles.FORWARD.touch(stream, name);
  }

  /** Notes how far the stream and its cursor are; others may have moved either. */
  public void look() throws IOException {
    List<SegmentName> segments = StreamFiles.segments(stream);
    if (!segments.isEmpty()) {
      SegmentName newest = segments.get(segments.size() - 1);
      File file = stream.resolve(newest.fileName()).toFile();
      String state = newest.firstSeq() + " " + file.length() + " " + file.lastModified();
      if (!state.equals(seen)) {
        lastSeq = lastSeqOf(newest, file.length());
        seen = state;
      }
    }
    if (cursor == null && hasNews()) {
      sentSeq = Cursor.read(stream, name).seq();
    }
  }

  /** Whether there may be something to send, as of the last look. */
  public boolean hasNews() {
    return !seen.equals(drained);
  }

  /** Returns false if another process is sending this stream. */
  public boolean lock() throws IOException {
    if (cursor == null) {
      claim();
      cursor = CursorFiles.FORWARD.tryLock(stream, name);
      Cursor from = Cursor.read(stream, name);
      sentSeq = from.seq();
      if (cursor == null) {
        return false;
      }
      tail = new DurableLines(stream, from, zstdGate, damage);
      // Finds a full disk before anything is sent, and not after each batch.
      cursor.save(from.encode());
    }
    return true;
  }

  /** The consecutive records after the cursor; the same ones until they are {@link #passed}. */
  public List<StoredLine> next(int limit, @Nullable Synced synced) throws IOException {
    boolean more = true;
    int count = batchSize(limit);
    while (more && count == pending.size()) {
      more = requireNonNull(tail).read(pending, synced);
      count = batchSize(limit);
    }
    full = count < pending.size();
    if (pending.isEmpty() && synced == null) {
      drained = seen;
    }
    return List.copyOf(pending.subList(0, count));
  }

  /** Whether more was ready than the last batch could hold. */
  public boolean wasFull() {
    return full;
  }

  /** Moves the cursor past the first records of the batch. */
  public void passed(int count) throws IOException {
    StoredLine last = pending.get(count - 1);
    requireNonNull(cursor).save(last.cursor().encode());
    pending.subList(0, count).clear();
    sentSeq = last.seq();
  }

  /** The newest record in {@code keys.jsonl} that the cursor has passed, if there is one. */
  public @Nullable StoredLine lastKeyChangePassed() throws IOException {
    AtomicReference<@Nullable StoredLine> last = new AtomicReference<>();
    KeyChanges.forEach(
        stream,
        line -> {
          if (line.seq() <= sentSeq) {
            last.set(line);
          }
        });
    return last.get();
  }

  /** Notes records that the receiver will never take, durably; returns the file. */
  public Path setAside(Map<StoredLine, String> reasons) throws IOException {
    return Rejections.append(stream, name, reasons);
  }

  /** Lets go of the lock and of memory. It can be locked again. */
  @Override
  public void close() throws IOException {
    CursorFiles.Locked lock = cursor;
    DurableLines reader = tail;
    try (lock;
        reader) {
      cursor = null;
      tail = null;
      pending.clear();
    }
  }

  private int batchSize(int limit) {
    int count = 0;
    for (long bytes = 0; count < Math.min(limit, pending.size()); count++) {
      StoredLine line = pending.get(count);
      bytes += line.bytes().length;
      if (count > 0
          && (bytes > MAX_BATCH_BYTES || line.seq() != pending.get(count - 1).seq() + 1)) {
        break;
      }
    }
    return count;
  }

  private long lastSeqOf(SegmentName newest, long length) throws IOException {
    Splitter splitter = new Splitter(newest.firstSeq() - 1, partOfLine -> {});
    if (newest.form() == SegmentName.Form.PLAIN) {
      byte[] end = new byte[(int) Math.min(length, 2L * Format.MAX_LINE_BYTES)];
      try (Window window = new Window(stream, newest, zstdGate)) {
        int count = window.read(length - end.length, end, end.length);
        splitter.split(end, 0, Splitter.endOfLines(end, count), 0, 0, new ArrayList<>());
      }
    }
    return splitter.seq;
  }
}
