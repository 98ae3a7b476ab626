package dev.auditknot.trail.write;

import dev.auditknot.trail.format.SegmentName;
import dev.auditknot.trail.format.SigningKey;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;

/** A stream's files, under its lock. */
final class SegmentStore implements Store {
  private final Path stream;
  private final TrailSettings settings;
  private final StreamLock lock;
  private final KeyLog keyLog;
  private final PrivateKeys privateKeys;
  private final FreeSpace space;
  private ActiveSegment active;

  SegmentStore(Path stream, long firstSeq, KeyLog keyLog, StreamLock lock, TrailSettings settings)
      throws IOException {
    this.stream = stream;
    this.settings = settings;
    this.lock = lock;
    this.keyLog = keyLog;
    privateKeys = new PrivateKeys(stream, settings.disk());
    space = new FreeSpace(stream, settings);
    space.check();
    active = new ActiveSegment(segmentFile(firstSeq), settings.disk());
  }

  @Override
  public void append(long offset, byte[] lines, int length) throws IOException {
    active.append(offset, lines, length);
    space.wrote(length);
  }

  @Override
  public void sync(long length) throws IOException {
    active.sync(length);
    space.check();
  }

  @Override
  public long lengthAfterFailure(long known) throws IOException {
    return active.length(known);
  }

  @Override
  public void cutTo(long length) throws IOException {
    active.cutTo(length);
  }

  @Override
  public boolean rewrite(Head synced, Head written) throws IOException {
    active.rewrite(synced.segment().bytes(), written.segment().bytes());
    return SegmentScan.links(active.file(), synced, written);
  }

  @Override
  public void stageKey(SigningKey.Pair key) throws IOException {
    try {
      privateKeys.store(key);
    } catch (NoSuchFileException e) {
      throw deleted(e);
    }
  }

  @Override
  public void commitKey(Head head, Head.KeyChange change) throws IOException {
    try {
      keyLog.append(head.seq(), change.line());
      privateKeys.destroyAllBut(head.key().verifying());
      if (change.closesSegment()) {
        beginSegment(segmentFile(head.seq() + 1));
      }
    } catch (NoSuchFileException e) {
      throw deleted(e);
    }
  }

  @Override
  public void releaseReserve() throws IOException {
    space.releaseReserve();
  }

  @Override
  public void close() throws IOException {
    try (lock) {
      active.close();
    }
  }

  private void beginSegment(Path file) throws IOException {
    Disk disk = settings.disk();
    // First: once the next segment shows, the sealer deletes this one, which Windows refuses while
    // it is open.
    active.close();
    if (Files.notExists(file)) {
      disk.create(file, settings.modes().active()).close();
    }
    disk.syncDirectory(stream);
    active = new ActiveSegment(file, disk);
  }

  private StreamLostException deleted(NoSuchFileException cause) throws IOException {
    // Where the active segment went too, that is the greater loss, and this throws it.
    active.length(0);
    return StreamLostException.damaged(cause.getFile() + " is gone");
  }

  private Path segmentFile(long firstSeq) {
    return stream.resolve(SegmentName.plain(firstSeq).fileName());
  }
}
