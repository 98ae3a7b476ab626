package dev.auditknot.agent.forward.archive;

import static java.util.Objects.requireNonNull;

import dev.auditknot.agent.config.ArchiveOptions;
import dev.auditknot.agent.config.Options;
import dev.auditknot.agent.forward.source.ArchiveCursor;
import dev.auditknot.agent.metrics.Samples;
import dev.auditknot.agent.warn.Warnings;
import java.time.Duration;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** The archive inside the application's JVM. Loaded only with {@code archive.url}. */
public final class Archiving {
  /** The thread that seals wakes the loop; this is for what other processes leave. */
  private static final Duration LOOK_PAUSE = Duration.ofMinutes(1);

  private final Archive archive;
  private final Uploader uploader;
  private final long exitNanos;
  private final Warnings warnings;
  private volatile @Nullable UploadLoop loop;

  /** Checks the options, and starts nothing. */
  public Archiving(Options options, Uploader.Streams streams, Warnings warnings) {
    this.warnings = warnings;
    archive = Archive.of(options);
    uploader = new Uploader(archive, streams, warnings);
    exitNanos = options.get(ArchiveOptions.EXIT_WAIT).toNanos();
  }

  public ArchiveCursor.Target target() {
    return archive.target();
  }

  public long exitNanos() {
    return exitNanos;
  }

  public void start(BooleanSupplier mayConnect) {
    loop = new UploadLoop(uploader, LOOK_PAUSE, mayConnect);
  }

  public void wake() {
    requireNonNull(loop).wake();
  }

  public void finish(long nanos) throws InterruptedException {
    Uploader.Pass pass = requireNonNull(loop).finish(nanos);
    if (pass != Uploader.Pass.COMPLETE) {
      String cause =
          pass == null
              ? "archive.exit-wait has run out"
              : pass == Uploader.Pass.UNSEALED
                  ? "a segment is not yet sealed, or a forwarder holds up its encryption"
                  : "the upload failed";
      warnings.once(
          uploader.url()
              + " lacks records at exit, as "
              + cause
              + "; they stay in the trail, for the next start or the command archive");
    }
  }

  public void measure(Samples samples) {
    uploader.measure(samples);
  }
}
