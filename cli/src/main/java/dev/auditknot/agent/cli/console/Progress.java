package dev.auditknot.agent.cli.console;

import dev.auditknot.trail.format.SegmentName;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.LongConsumer;
import java.util.stream.Stream;

/** Shows how much of a trail's bytes has been read, if standard error is a terminal. */
public final class Progress implements LongConsumer, AutoCloseable {
  private static final int BAR_WIDTH = 40;

  /** A smaller trail is read too quickly to need a bar. */
  private static final long MIN_BYTES = 4 << 20;

  private final String task;
  private final PrintWriter err;
  private long totalBytes;
  private long readBytes;
  private String shown = "";

  public Progress(String task, Path path, PrintWriter err) {
    this.task = task;
    this.err = err;
    totalBytes = Terminal.isError() && !"dumb".equals(System.getenv("TERM")) ? size(path) : 0;
  }

  @Override
  public synchronized void accept(long bytes) {
    if (totalBytes < MIN_BYTES) {
      return;
    }
    // A trail may grow, and a stream may be read twice.
    readBytes = Math.min(readBytes + bytes, totalBytes);
    int percent = (int) (100 * readBytes / totalBytes);
    int filled = percent * BAR_WIDTH / 100;
    show(task + " [" + "=".repeat(filled) + " ".repeat(BAR_WIDTH - filled) + "] " + percent + "%");
  }

  /** Wipes the bar for good. */
  @Override
  public synchronized void close() {
    totalBytes = 0;
    show(" ".repeat(shown.length()));
  }

  private void show(String line) {
    if (!line.equals(shown)) {
      shown = line;
      err.print(line + "\r");
      err.flush();
    }
  }

  private static long size(Path path) {
    try (Stream<Path> files = Files.walk(path.toRealPath(), 2)) {
      return files
          .filter(
              file ->
                  !Files.isDirectory(path)
                      || SegmentName.parse(String.valueOf(file.getFileName())) != null)
          .mapToLong(file -> file.toFile().length())
          .sum();
    } catch (IOException | UncheckedIOException e) {
      // Reading will tell whether it matters.
      return 0;
    }
  }
}
