package dev.auditknot.trail.write;

import dev.auditknot.trail.format.Format;
import dev.auditknot.trail.format.Timestamps;
import dev.auditknot.trail.read.RecordHead;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A stream that this process has continued: the start record is written, and whatever a crash
 * interrupted is finished.
 *
 * @param end where the stream ended before
 */
record Takeover(StreamWriter writer, StreamEnd end) {

  /**
   * Returns null if someone is writing the stream.
   *
   * @throws StreamLostException if it cannot be continued; it is then unchanged
   */
  static @Nullable Takeover of(
      Path stream,
      TrailSettings settings,
      Map<String, Object> startDetail,
      OpeningProgress progress)
      throws IOException {
    Path state = stream.resolve(Format.STATE_DIRECTORY);
    if (Files.notExists(state)) {
      throw PrivateKeys.lost(state);
    }
    Closeable held = StreamLock.tryAcquire(stream);
    if (!(held instanceof StreamLock lock)) {
      return null;
    }
    try {
      StreamEnd end = StreamEnd.find(stream, settings.disk(), progress);
      progress.stepped();
      Head head = end.head();
      Store store =
          new SegmentStore(stream, head.segment().firstSeq(), end.keyLog(), lock, settings);
      held = store;
      StreamWriter writer =
          new StreamWriter(
              StreamFiles.name(stream),
              settings.author(),
              head,
              store,
              Rotation.of(settings),
              settings.clocks());
      TornTails tails = new TornTails(stream, settings);
      tidy(stream, end, store, tails, settings);
      progress.stepped();
      writer.start(startDetail);
      progress.stepped();
      tails.record(writer);
      return new Takeover(writer, end);
    } catch (IOException | RuntimeException | Error e) {
      held.close();
      throw e;
    }
  }

  /**
   * Finishes the segment that was taken over. Its checkpoint says when the stream fell idle, so
   * that the new start record does not make old records look young to retention.
   */
  void rotate(Clocks clocks) throws IOException {
    long idleMillis = end.head().segment().maxMillis();
    boolean sameSegment = writer.segmentFirstSeq() == end.head().segment().firstSeq();
    if (sameSegment && end.head().segment().bytes() > 0) {
      writer.rotate(Map.of("idle_since", Timestamps.format(idleMillis)), clocks.millis());
    }
  }

  private static void tidy(
      Path stream, StreamEnd end, Store store, TornTails tails, TrailSettings settings)
      throws IOException {
    Disk disk = settings.disk();
    if (FreeSpace.usableBytes(stream) < FreeSpace.RESERVE_BYTES) {
      store.releaseReserve();
    }
    long length = end.head().segment().bytes();
    if (Files.size(end.segment()) > length) {
      tails.save(end.segment(), end.head());
      store.cutTo(length);
    }
    // What a killed process wrote may be only in memory, and the next steps build on it.
    store.sync(length);
    disk.syncDirectory(stream);
    disk.syncDirectory(settings.directory());
    for (RecordHead record : end.unlogged()) {
      end.keyLog().append(record.seq(), record.line());
    }
    try (Disk.Handle keys = disk.open(stream.resolve(Format.KEYS_FILE))) {
      keys.sync();
    }
    new PrivateKeys(stream, disk).destroyAllBut(end.head().key().verifying());
    disk.setMode(stream, settings.modes().directory());
    disk.setMode(end.segment(), settings.modes().active());
    disk.setMode(stream.resolve(Format.KEYS_FILE), settings.modes().active());
  }
}
