package dev.auditknot.trail.verify;

import dev.auditknot.trail.read.parallel.Workers;
import java.io.IOException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;

/** Tells a break from a writer at work: only a break shows at the same place twice in a row. */
final class Retry {
  private static final int MAX_ATTEMPTS = 30;

  /** Looks at the files anew. */
  interface Attempt {
    StreamReport run() throws IOException;
  }

  private Retry() {}

  static StreamReport untilSettled(Path path, Attempt attempt) throws IOException {
    Break previous = null;
    String change = "";
    for (int done = 0; done < MAX_ATTEMPTS; done++) {
      pause(2L * done);
      try {
        StreamReport report = attempt.run();
        if (report.broken() == null || report.broken().isSameAs(previous)) {
          return report;
        }
        previous = report.broken();
        change = previous.reason();
      } catch (NoSuchFileException e) {
        change = e.getFile() + " is listed but not there";
      }
    }
    throw new IOException(
        path
            + " changed during each of "
            + MAX_ATTEMPTS
            + " attempts (at last: "
            + change
            + "); verify a copy");
  }

  private static void pause(long millis) throws IOException {
    try {
      Thread.sleep(millis);
    } catch (InterruptedException e) {
      throw Workers.interrupted();
    }
  }
}
