package dev.auditknot.benchmarks.contender;

import dev.auditknot.Audit;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;

/** Only calls the ledger; the agent does the rest. */
final class AuditknotRecorder extends Recorder {
  private final Path trail;

  AuditknotRecorder(Path trail) {
    this.trail = trail;
  }

  @Override
  long transfer(String user, String account, long amount) {
    return ledger.transfer(user, account, amount);
  }

  @Override
  public void drain(long calls) throws IOException {
    if (!Audit.flush()) {
      throw new IOException("the agent is absent, or could not write all records");
    }
    // Compression is part of the cost, so none may be left for after the clock has stopped.
    Patience.until("finished segments to be sealed", this::onlyTheActiveSegmentIsPlain);
  }

  @Override
  public void finish() throws IOException {
    drain(0);
  }

  private boolean onlyTheActiveSegmentIsPlain() throws IOException {
    try (Stream<Path> streams = Files.list(trail);
        Stream<Path> files =
            Files.list(streams.filter(Files::isDirectory).findAny().orElseThrow())) {
      return files.filter(file -> file.getFileName().toString().matches("\\d+\\.jsonl")).count()
          == 1;
    }
  }
}
