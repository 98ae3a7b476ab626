package dev.auditknot.trail.collect;

import dev.auditknot.trail.format.Format;
import dev.auditknot.trail.format.SegmentName;
import dev.auditknot.trail.format.VerifyingKey;
import dev.auditknot.trail.read.RecordHead;
import dev.auditknot.trail.write.Disk;
import dev.auditknot.trail.write.KeyLog;
import dev.auditknot.trail.write.ServiceStreams;
import dev.auditknot.trail.write.StreamFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A stream's directory in the collected trail, written in the order that the agent writes its own:
 * the segment, then keys.jsonl, then the next segment, then sealing. The caller holds the lock, and
 * drops the replica after any failure.
 */
final class Replica {
  private final TargetTrail target;
  private final String stream;
  private final Path directory;
  private final LineBuffer unwritten = new LineBuffer();
  private KeyLog keys;
  private ChainEnd tip = ChainEnd.EMPTY;
  private long firstSeq = 1;
  private long writtenBytes;
  private long signedBytes;

  private Replica(TargetTrail target, String stream) {
    this.target = target;
    this.stream = stream;
    directory = target.trail().resolve(stream);
    keys = new KeyLog(directory, target.disk(), 0, 0);
  }

  /** Finds the stream's end, and finishes whatever a crash interrupted. */
  static Replica open(TargetTrail target, String stream, Alarms alarms) throws IOException {
    Replica replica = new Replica(target, stream);
    if (Files.exists(replica.directory)) {
      replica.resume(new Recovery(target, replica.directory, alarms));
    }
    return replica;
  }

  ChainEnd tip() {
    return tip;
  }

  long prunedThrough() throws IOException {
    return target.prunedThrough(stream);
  }

  Path directory() {
    return directory;
  }

  /** False if another program has removed a file, or changed the length of the active segment. */
  boolean isAsLeft() throws IOException {
    if (Files.notExists(directory)) {
      return tip.seq() == 0;
    }
    return Files.exists(directory.resolve(Format.KEYS_FILE))
        && Files.exists(active())
        && Files.size(active()) == writtenBytes;
  }

  /** What {@code verify} would hold against a record that follows this end, or null. */
  @Nullable String objection(ChainEnd end, RecordHead record) {
    if (record.erased() && !(record.isErasable() && erasureKeys().anyMatch(record::isErasedBy))) {
      return "it is an erased line, and no trusted erasure key has signed it; see --erasure-key";
    }
    return end.objection(record, target.identity());
  }

  private Stream<VerifyingKey> erasureKeys() {
    return Stream.concat(
        target.erasureKeys().stream(), Stream.ofNullable(ServiceStreams.erasureKey(directory)));
  }

  /** Takes a record that follows the tip, and to which there is no objection. */
  void append(RecordHead record) throws IOException {
    tip = tip.after(record);
    if (record.seq() == 1 && Files.notExists(directory)) {
      create(record);
      return;
    }
    unwritten.add(record.line());
    if (record.signed()) {
      signedBytes = writtenBytes + unwritten.length();
    }
    if (record.signed() && record.nextKey() != null) {
      sync();
      changeKey(record);
    } else if (unwritten.isFull()) {
      sync();
    }
  }

  void sync() throws IOException {
    if (unwritten.length() > 0) {
      try (Disk.Handle segment = target.disk().open(active())) {
        writtenBytes += unwritten.length();
        unwritten.moveTo(segment);
      }
    }
  }

  /** The records after the last signature. A signed one ends each segment, so they are in one. */
  void forEachUnsigned(RecordVisitor visitor) throws IOException {
    sync();
    if (writtenBytes > signedBytes) {
      visitor.read(active(), signedBytes);
    }
  }

  void cutUnsigned() throws IOException {
    sync();
    try (Disk.Handle segment = target.disk().open(active())) {
      segment.truncate(signedBytes);
      segment.sync();
    }
    writtenBytes = signedBytes;
    tip = tip.atSignature();
  }

  /** Goes on after key changes whose last one ends a segment, with nothing between them. */
  void skip(List<RecordHead> keyChanges) throws IOException {
    sync();
    RecordHead last = keyChanges.get(keyChanges.size() - 1);
    boolean onlyKeysHeld = keysHoldEveryRecord();
    if (onlyKeysHeld) {
      // Logged first: once the key changes are stored, a restart takes the skip as done.
      target.noteNeverHeld(stream, last.seq());
    }
    for (RecordHead change : keyChanges) {
      keys.append(change.seq(), change.line());
    }
    if (onlyKeysHeld) {
      // As at the source, the stream then begins where its retention record says.
      for (Path file : StreamFiles.list(directory)) {
        if (StreamFiles.name(file).matches("\\d{16}\\..*")) {
          target.disk().delete(file);
        }
      }
    } else if (writtenBytes == 0) {
      target.disk().delete(active());
    }
    tip = tip.after(last);
    changeKey(last);
  }

  private boolean keysHoldEveryRecord() throws IOException {
    AtomicLong count = new AtomicLong();
    KeyLog.read(directory, 0, false, entry -> count.addAndGet(entry.seq() <= tip.seq() ? 1 : 0));
    return count.get() == tip.seq();
  }

  private void resume(Recovery found) throws IOException {
    keys = found.keys();
    tip = found.tip();
    firstSeq = found.firstSeq();
    writtenBytes = found.bytes();
    signedBytes = found.signedBytes();
    Split.finish(target, directory);
    for (RecordHead change : found.keyChanges()) {
      changeKey(change);
    }
    target.seal(stream);
  }

  /** Under another name first, so that no stream is seen without its first record. */
  private void create(RecordHead first) throws IOException {
    Disk disk = target.disk();
    byte[] line = Arrays.copyOf(first.line(), first.line().length + 1);
    line[line.length - 1] = '\n';
    Path unfinished = target.trail().resolve(StreamFiles.UNFINISHED + "-" + stream);
    target.createDirectory(unfinished);
    disk.write(unfinished.resolve(SegmentName.plain(1).fileName()), target.modes().active(), line);
    disk.write(unfinished.resolve(Format.KEYS_FILE), target.modes().active(), line);
    disk.syncDirectory(unfinished);
    disk.rename(unfinished, directory);
    disk.syncDirectory(target.trail());
    keys = new KeyLog(directory, disk, 1, line.length);
    writtenBytes = line.length;
    signedBytes = line.length;
  }

  private void changeKey(RecordHead change) throws IOException {
    keys.append(change.seq(), change.line());
    if (ChainEnd.endsSegment(change) && change.seq() == tip.seq()) {
      firstSeq = change.seq() + 1;
      writtenBytes = 0;
      signedBytes = 0;
      target.disk().create(active(), target.modes().active()).close();
      target.disk().syncDirectory(directory);
      target.seal(stream);
    }
  }

  private Path active() {
    return directory.resolve(SegmentName.plain(firstSeq).fileName());
  }
}
