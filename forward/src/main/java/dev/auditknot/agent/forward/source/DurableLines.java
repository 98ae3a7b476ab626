package dev.auditknot.agent.forward.source;

import dev.auditknot.trail.format.SegmentName;
import dev.auditknot.trail.read.RecordHead;
import dev.auditknot.trail.write.Sealer;
import dev.auditknot.trail.write.StreamFiles;
import dev.auditknot.trail.write.Synced;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Reads a stream's durable records from a cursor on, across sealing and past what is missing. */
final class DurableLines implements Closeable {
  private static final int KEY_LINES_AT_ONCE = 500;

  private final Path stream;
  private final Sealer.Gate zstdGate;
  private final Consumer<String> damage;
  private final Splitter splitter;
  private final byte[] buffer = new byte[Window.BYTES];
  private @Nullable Window window;

  /** Whether a later segment was there before the window was opened. */
  private boolean finished;

  /**
   * The line at the offset, which was read before. Each read begins with it, as {@code erase} or a
   * collector may move it.
   */
  private @Nullable Cursor last;

  private long segment;
  private long offset;

  DurableLines(Path stream, Cursor from, Sealer.Gate zstdGate, Consumer<String> damage) {
    this.stream = stream;
    this.zstdGate = zstdGate;
    this.damage = damage;
    splitter = new Splitter(from.seq(), damage);
    segment = from.segment();
    offset = Math.max(0, from.offset());
    last = from.offset() < 0 ? null : from;
  }

  /**
   * Takes one step, which may add lines; false once there is nothing more to read for now.
   *
   * @param synced null unless this process writes the stream
   */
  boolean read(List<StoredLine> lines, @Nullable Synced synced) throws IOException {
    Window current = window;
    if (current == null) {
      return open(lines);
    }
    int room = room(synced);
    try {
      if (room > 0 && take(current, room, synced == null && !finished, lines)) {
        return true;
      }
    } catch (NoSuchFileException sealedMeanwhile) {
      close();
      if (StreamFiles.segments(stream).contains(current.segment)) {
        throw sealedMeanwhile;
      }
      return true;
    }
    if (synced != null && segment >= synced.segment()) {
      return false;
    }
    close();
    long before = segment;
    if (finished) {
      moveTo(segment + 1);
    }
    return open(lines) && (finished || segment != before);
  }

  @Override
  public void close() throws IOException {
    Window open = window;
    window = null;
    if (open != null) {
      open.close();
    }
  }

  private int room(@Nullable Synced synced) {
    if (synced == null || segment < synced.segment()) {
      return Window.BYTES;
    }
    return segment > synced.segment() ? 0 : (int) Math.min(Window.BYTES, synced.bytes() - offset);
  }

  /**
   * Whole lines only: the rest is read again next time, so a line that is cut back does no harm.
   */
  private boolean take(Window from, int room, boolean unsure, List<StoredLine> lines)
      throws IOException {
    int count = from.read(offset, buffer, room);
    int end = Splitter.endOfLines(buffer, count);
    Cursor before = last;
    int start = before == null ? 0 : Splitter.lengthIfFirst(before, buffer, end);
    if (before != null && start == 0) {
      close();
      if (!goToLine(before, from.segment) && !followSplit(readableSegments())) {
        sendSegmentAgain(before.seq());
      }
      return true;
    }
    if (end == start && count == Window.BYTES) {
      offset += start == 0 ? count : start;
      last = null;
      return true;
    }
    if (end == start || (unsure && !from.confirm(offset, buffer, end))) {
      return false;
    }
    int known = lines.size();
    splitter.split(buffer, start, end, segment, offset, lines);
    last = lines.size() > known ? lines.get(lines.size() - 1).cursor() : null;
    offset = last == null ? offset + end : last.offset();
    return true;
  }

  /** Reads on from the line if the file has it, erased or not; else returns false. */
  private boolean goToLine(Cursor line, SegmentName file) throws IOException {
    StoredLine found = null;
    try (Window again = new Window(stream, file, zstdGate)) {
      Splitter scratch = new Splitter(file.firstSeq() - 1, reported -> {});
      List<StoredLine> part = new ArrayList<>();
      int end = 1;
      for (long at = 0; found == null && end > 0; at += end) {
        end = Splitter.endOfLines(buffer, again.read(at, buffer, Window.BYTES));
        part.clear();
        scratch.split(buffer, 0, end, file.firstSeq(), at, part);
        found = part.stream().filter(each -> each.seq() == line.seq()).findFirst().orElse(null);
      }
    }
    if (found == null
        || (found.cursor().checksum() != line.checksum() && !RecordHead.isErased(found.bytes()))) {
      return false;
    }
    last = found.cursor();
    segment = found.segment();
    offset = found.offset();
    return true;
  }

  /** Goes to the last line, if a collector has split it off into one of these segments. */
  private boolean followSplit(List<SegmentName> ahead) throws IOException {
    for (SegmentName later : ahead) {
      if (last != null
          && later.firstSeq() > segment
          && later.firstSeq() <= last.seq()
          && goToLine(last, later)) {
        return true;
      }
    }
    return false;
  }

  private void sendSegmentAgain(long changedSeq) {
    damage.accept(
        "the line of seq "
            + changedSeq
            + " has changed since it was sent, so its segment is sent again");
    splitter.seq = segment - 1;
    moveTo(segment);
  }

  private boolean open(List<StoredLine> lines) throws IOException {
    List<SegmentName> ahead = readableSegments();
    if (ahead.isEmpty()) {
      return false;
    }
    if (followSplit(ahead)) {
      return true;
    }
    SegmentName next = ahead.get(0);
    if (next.firstSeq() != segment) {
      if (next.firstSeq() > splitter.seq + 1 && bridge(next.firstSeq(), lines)) {
        return true;
      }
      moveTo(next.firstSeq());
    }
    window = new Window(stream, next, zstdGate);
    finished = ahead.size() > 1;
    return true;
  }

  private List<SegmentName> readableSegments() throws IOException {
    List<SegmentName> ahead = new ArrayList<>();
    // A listing can miss both forms of a segment that is being sealed; two in a row cannot.
    for (int listing = 0; listing < 2 && !continuesWith(ahead); listing++) {
      List<SegmentName> listed = new ArrayList<>(StreamFiles.segments(stream));
      listed.removeIf(one -> one.firstSeq() < segment || one.form() == SegmentName.Form.ENCRYPTED);
      if (ahead.isEmpty()
          || (!listed.isEmpty() && listed.get(0).firstSeq() < ahead.get(0).firstSeq())) {
        ahead = listed;
      }
    }
    return ahead;
  }

  private boolean continuesWith(List<SegmentName> ahead) {
    return !ahead.isEmpty()
        && (ahead.get(0).firstSeq() == segment
            || (offset == 0 && ahead.get(0).firstSeq() == splitter.seq + 1));
  }

  /**
   * Of records that are gone, adds the key changes, without which a receiver could check no later
   * signature. Returns false once none is left.
   */
  private boolean bridge(long nextSeq, List<StoredLine> lines) throws IOException {
    long after = splitter.seq;
    damage.accept(
        "seq "
            + (after + 1)
            + " to "
            + (nextSeq - 1)
            + " are pruned, encrypted or damaged, so of these only the key changes are sent");
    int before = lines.size();
    KeyChanges.forEach(
        stream,
        line -> {
          if (line.seq() > after
              && line.seq() < nextSeq
              && lines.size() - before < KEY_LINES_AT_ONCE) {
            lines.add(line);
          }
        });
    boolean added = lines.size() > before;
    splitter.seq = added ? lines.get(lines.size() - 1).seq() : nextSeq - 1;
    moveTo(splitter.seq + 1);
    return added;
  }

  private void moveTo(long firstSeq) {
    segment = firstSeq;
    offset = 0;
    last = null;
  }
}
