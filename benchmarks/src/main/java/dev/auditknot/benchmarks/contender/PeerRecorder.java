package dev.auditknot.benchmarks.contender;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;

/** Records the call by hand through a logger, with the fields that the agent takes from it. */
abstract class PeerRecorder extends Recorder {
  private final Path log;
  private long linesSeen;
  private long bytesSeen;

  PeerRecorder(Path log) {
    this.log = log;
    // The peers' configuration files read this.
    System.setProperty("benchmark.log", log.toString());
  }

  abstract void log(String user, String account, long amount, long durationMicros);

  /** Writes what is still in the ring, and closes the file. */
  abstract void stop();

  @Override
  final long transfer(String user, String account, long amount) {
    long start = System.nanoTime();
    long result = ledger.transfer(user, account, amount);
    log(user, account, amount, (System.nanoTime() - start) / 1000);
    return result;
  }

  /** The peers have no flush that waits, so this watches the file. */
  @Override
  public final void drain(long calls) throws IOException {
    ByteBuffer buffer = ByteBuffer.allocate(1 << 16);
    try (FileChannel file = FileChannel.open(log)) {
      Patience.until(calls + " lines in " + log, () -> countNewLines(file, buffer) >= calls);
    }
    // Like Audit.flush(), this leaves the disk nothing to do during the next measurement.
    sync();
  }

  @Override
  public final void finish() throws IOException {
    stop();
    sync();
  }

  private long countNewLines(FileChannel file, ByteBuffer buffer) throws IOException {
    while (file.read(buffer.clear(), bytesSeen) > 0) {
      bytesSeen += buffer.flip().remaining();
      while (buffer.hasRemaining()) {
        linesSeen += buffer.get() == '\n' ? 1 : 0;
      }
    }
    return linesSeen;
  }

  private void sync() throws IOException {
    try (FileChannel file = FileChannel.open(log, StandardOpenOption.WRITE)) {
      file.force(false);
    }
  }
}
