package dev.auditknot.trail.verify;

import static java.util.Objects.requireNonNull;

import dev.auditknot.trail.read.Match;
import dev.auditknot.trail.read.Tap;
import dev.auditknot.trail.read.parallel.Run;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Gives a tap each match of a stream once, over all attempts to read it. What an earlier attempt
 * gave must be what the last one verified.
 */
final class TapFeed {
  private final Tap tap;
  private @Nullable Match newest;
  private boolean seenAgain = true;

  TapFeed(Tap tap) {
    this.tap = tap;
  }

  /** Repeats the attempt until it settles. */
  StreamReport settle(Path path, Retry.Attempt attempt) throws IOException {
    StreamReport report =
        Retry.untilSettled(
            path,
            () -> {
              seenAgain = newest == null;
              return attempt.run();
            });
    if (!seenAgain
        && report.broken() == null
        && requireNonNull(newest).seq() >= report.firstSeq()) {
      throw new IOException(
          path + ": records changed after they were read, so the results are void; ask again");
    }
    return report;
  }

  /** Whether reading may end here. */
  boolean hasEnough(String stream) {
    return seenAgain && tap.hasEnough(stream);
  }

  /** Takes a run that chains, in a stream that is there from {@code firstSeq} on. */
  void add(Run run, long firstSeq) throws IOException {
    for (Match match : run.matches()) {
      if (newest != null && !seenAgain && newest.seq() >= firstSeq) {
        // A line depends on the hashes of all before it, so comparing one is enough.
        seenAgain = Arrays.equals(match.line(), newest.line());
      } else {
        seenAgain = true;
        newest = match;
        tap.accept(match);
      }
    }
  }
}
