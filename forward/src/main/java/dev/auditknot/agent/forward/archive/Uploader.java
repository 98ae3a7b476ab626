package dev.auditknot.agent.forward.archive;

import dev.auditknot.agent.forward.source.ArchiveCursor;
import dev.auditknot.agent.forward.store.Bucket;
import dev.auditknot.agent.forward.store.BucketException;
import dev.auditknot.agent.metrics.Metric;
import dev.auditknot.agent.metrics.Samples;
import dev.auditknot.agent.warn.Warnings;
import dev.auditknot.trail.write.Faults;
import dev.auditknot.trail.write.StreamFiles;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * Brings an archive up to date, one pass over the streams at a time. One thread runs the passes.
 */
public final class Uploader {
  /** Lists the streams to archive, the most urgent first. */
  public interface Streams {
    List<Path> list() throws IOException;
  }

  /** How a pass ended, from best to worst. */
  public enum Pass {
    COMPLETE,
    /** A finished segment is not yet sealed or encrypted. */
    UNSEALED,
    /** Another process is uploading a stream. */
    BUSY,
    FAILED
  }

  private final Archive archive;
  private final Streams streams;
  private final Warnings warnings;
  private final AtomicLong lag = new AtomicLong();
  private final AtomicLong stored = new AtomicLong();
  private final AtomicLong errors = new AtomicLong();
  private volatile boolean failing;
  private @Nullable Bucket bucket;
  private boolean reached;

  public Uploader(Archive archive, Streams streams, Warnings warnings) {
    this.archive = archive;
    this.streams = streams;
    this.warnings = warnings;
  }

  /** Throws nothing: a failure is counted and warned of. */
  public Pass pass() {
    Pass pass;
    try {
      pass = uploadAll();
    } catch (IOException | RuntimeException | Error e) {
      pass = failed("archive", "cannot upload to " + url(), e);
    }
    if (failing && pass != Pass.FAILED) {
      warnings.limited("archive recovered", "uploads to " + url() + " work again");
    }
    failing = pass == Pass.FAILED;
    return pass;
  }

  /** The finished segments that the archive lacked at the last look, less those stored since. */
  public long lag() {
    return lag.get();
  }

  /** The segments that this process has stored, or found stored. */
  public long stored() {
    return stored.get();
  }

  public boolean isFailing() {
    return failing;
  }

  public String url() {
    return archive.target().url();
  }

  public void measure(Samples samples) {
    samples.add(Metric.ARCHIVE_LAG, lag.get());
    samples.add(Metric.ARCHIVE_ERRORS, errors.get());
  }

  /** How many streams have records in their active segment that the archive lacks. */
  public long openEnds() throws IOException {
    long count = 0;
    for (Path stream : streams.list()) {
      count += look(stream).hasOpenEnd() ? 1 : 0;
    }
    return count;
  }

  private Pass uploadAll() throws IOException {
    Pass pass = Pass.COMPLETE;
    List<Path> due = new ArrayList<>();
    long lacking = 0;
    // All streams first, so that an outage leaves neither the lag nor a cursor stale.
    for (Path stream : streams.list()) {
      try {
        ArchiveCursor.touch(stream, archive.target());
        PendingUpload pending = look(stream);
        lacking += pending.finished().size();
        pass =
            worse(
                pass, pending.ready() < pending.finished().size() ? Pass.UNSEALED : Pass.COMPLETE);
        if (pending.hasWork()) {
          due.add(stream);
        }
      } catch (IOException e) {
        pass = failed(stream, e);
      }
    }
    lag.set(lacking);
    if (!reached) {
      // Shows a wrong bucket or key now, and not when the first segment is finished.
      bucket().versions(archive.prefix() + ObjectName.Kind.KEYS.in("-"));
      reached = true;
    }
    for (Path stream : due) {
      try {
        pass = worse(pass, upload(stream));
      } catch (BucketException e) {
        throw e;
      } catch (IOException e) {
        pass = failed(stream, e);
      }
    }
    return pass;
  }

  private Pass upload(Path stream) throws IOException {
    try (ArchiveCursor cursor = ArchiveCursor.tryLock(stream, archive.target())) {
      if (cursor == null) {
        return Pass.BUSY;
      }
      StreamUpload upload = new StreamUpload(archive, bucket(), stream, cursor, this::countStored);
      upload.records(PendingUpload.of(stream, cursor.position(), archive.encrypts()));
      PendingUpload rest = PendingUpload.of(stream, cursor.position(), archive.encrypts());
      if (rest.hasNewTokens()) {
        upload.tokens(rest);
      }
      return Pass.COMPLETE;
    }
  }

  private PendingUpload look(Path stream) throws IOException {
    return PendingUpload.of(
        stream, ArchiveCursor.read(stream, archive.target()), archive.encrypts());
  }

  private Bucket bucket() {
    if (bucket == null) {
      bucket = archive.open();
    }
    return bucket;
  }

  private void countStored() {
    stored.incrementAndGet();
    lag.updateAndGet(count -> Math.max(0, count - 1));
  }

  private Pass failed(Path stream, IOException cause) {
    return failed("archive a stream", "cannot archive stream " + StreamFiles.name(stream), cause);
  }

  private Pass failed(String topic, String what, Throwable cause) {
    errors.incrementAndGet();
    try {
      warnings.limited(
          topic, what + " (" + Faults.describe(cause) + "); its segments wait in the trail");
    } catch (Error again) {
      // Out of memory even for a message.
    }
    return Pass.FAILED;
  }

  private static Pass worse(Pass one, Pass other) {
    return one.compareTo(other) >= 0 ? one : other;
  }
}
