package dev.auditknot.agent.cli;

import dev.auditknot.trail.format.SegmentName;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.LongConsumer;
import java.util.stream.Stream;
import me.tongfei.progressbar.DelegatingProgressBarConsumer;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarStyle;
import org.jspecify.annotations.Nullable;

/** Shows how much of a trail's bytes has been read, if standard error is a terminal. */
final class Progress implements LongConsumer, AutoCloseable {
  private static final int WIDTH = 79;
  private static final long MIB = 1 << 20;

  /** Less is read before a bar could be. */
  private static final long MIN_BYTES = 4 * MIB;

  private final PrintWriter err;
  private final @Nullable ProgressBar bar;
  private boolean closed;

  Progress(String task, Path path, PrintWriter err) {
    this.err = err;
    long total = errorIsTerminal() ? size(path) : 0;
    bar =
        total < MIN_BYTES
            ? null
            : new ProgressBarBuilder()
                .setTaskName(task)
                .setInitialMax(total)
                .setUnit(" MiB", MIB)
                .setStyle(ProgressBarStyle.ASCII)
                .setUpdateIntervalMillis(200)
                .setConsumer(new DelegatingProgressBarConsumer(this::draw, WIDTH))
                .build();
  }

  @Override
  public void accept(long bytes) {
    if (bar != null) {
      bar.stepBy(bytes);
    }
  }

  /** Wipes the bar. Its own close needs JLine, which the jar leaves out; its thread is a daemon. */
  @Override
  public synchronized void close() {
    if (bar != null) {
      draw(" ".repeat(WIDTH) + "\r");
    }
    closed = true;
  }

  private synchronized void draw(String line) {
    if (!closed) {
      err.print("\r" + line);
      err.flush();
    }
  }

  private static boolean errorIsTerminal() {
    if ("dumb".equals(System.getenv("TERM"))) {
      return false;
    }
    try {
      String device = Files.readSymbolicLink(Path.of("/proc/self/fd/2")).toString();
      return device.startsWith("/dev/pts/") || device.startsWith("/dev/tty");
    } catch (IOException | UnsupportedOperationException e) {
      return hasConsole();
    }
  }

  /** Speaks of input and output only. Java 22 to 24 have a console also where those are piped. */
  @SuppressWarnings("SystemConsoleNull") // Those releases are left out.
  private static boolean hasConsole() {
    int release = Runtime.version().feature();
    return (release < 22 || release > 24) && System.console() != null;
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
