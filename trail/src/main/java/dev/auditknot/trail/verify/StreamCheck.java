package dev.auditknot.trail.verify;

import static java.util.Objects.requireNonNull;

import dev.auditknot.trail.read.Tap;
import dev.auditknot.trail.read.parallel.Input;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Verifies a stream's directory, in as many attempts as that takes. */
final class StreamCheck {
  private static final int WIDENING = 8;

  private final Path directory;
  private final Job job;
  private @Nullable SegmentsCheck latest;
  private boolean whole;

  StreamCheck(Path directory, Job job) {
    this.directory = directory;
    this.job = job;
  }

  StreamReport run() throws IOException {
    StreamReport report = last(job.options().last);
    while (!whole && (needsAll(report) || needsEarlier(report))) {
      job.tap().forget(report.stream());
      long reached = report.records() + report.unreadRecords();
      report = last(needsAll(report) ? Long.MAX_VALUE : WIDENING * reached);
    }
    return report;
  }

  /** Checks only the segment with the newest record, and syncs it. */
  StreamReport newest() throws IOException {
    return Retry.untilSettled(
        directory,
        () -> {
          Selection selection = Selection.newest(directory, job);
          StreamReport report = new SegmentsCheck(selection, job, new TapFeed(Tap.NONE)).run(null);
          selection.inputs().forEach(Input::sync);
          return report;
        });
  }

  /** Goes on from a run that found no break. */
  GrowingStream follower() {
    return requireNonNull(latest).follower();
  }

  private StreamReport last(long records) throws IOException {
    TapFeed feed = new TapFeed(job.tap());
    return feed.settle(
        directory,
        () -> {
          KeysFile.Entry newestKey = KeysFile.in(job.source(), directory).newest().orElse(null);
          Selection selection = Selection.last(directory, records, job);
          whole = selection.scope() == Selection.Scope.WHOLE;
          latest = new SegmentsCheck(selection, job, feed);
          return latest.run(newestKey);
        });
  }

  private boolean needsEarlier(StreamReport report) {
    return report.broken() == null
        && !report.hasNote(Note.Kind.ENCRYPTED)
        && job.tap().needsEarlier(report.stream());
  }

  /** Whether the stream's end alone gives no verdict. An unvouched one may only record readers. */
  private static boolean needsAll(StreamReport report) {
    return mayBeKeysFile(report.broken()) || report.hasNote(Note.Kind.NOT_VOUCHED);
  }

  /** The fault may lie in keys.jsonl alone, which a stream that is read whole may not need. */
  private static boolean mayBeKeysFile(@Nullable Break broken) {
    return broken != null
        && Set.of(Break.Kind.KEYS, Break.Kind.SIGNATURE, Break.Kind.BEGINNING)
            .contains(broken.kind());
  }
}
