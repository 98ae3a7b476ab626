package dev.auditknot.agent.warn;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.auditknot.agent.process.Daemons;
import dev.auditknot.agent.process.RunningTime;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;

/**
 * Prints lines past {@code System.err}, which the application may have sent to audited code. Each
 * is printed by a thread of its own, so a pipe that nobody reads holds up the caller only briefly.
 */
final class StandardError implements Consumer<String> {
  private static final long PATIENCE_MILLIS = 500;
  private static final int MAX_STUCK_LINES = 8;

  private final OutputStream err = new FileOutputStream(FileDescriptor.err);
  private final AtomicInteger unfinished = new AtomicInteger();

  @Override
  public void accept(String line) {
    int before = unfinished.get();
    if (before >= MAX_STUCK_LINES) {
      return;
    }
    Thread printer = Daemons.create("auditknot-warning", () -> print(line));
    boolean interrupted = Thread.interrupted();
    try {
      printer.start();
      await(printer, before == 0 ? PATIENCE_MILLIS : PATIENCE_MILLIS / 10);
    } catch (InterruptedException e) {
      interrupted = true;
    } catch (OutOfMemoryError noThread) {
      print(line);
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  /** By running time, or a throttled JVM could halt before its last warning is out. */
  private static void await(Thread printer, long millis) throws InterruptedException {
    RunningTime waited = new RunningTime(System.nanoTime());
    do {
      printer.join(RunningTime.STEP_MILLIS);
    } while (printer.isAlive()
        && waited.elapsedNanos(System.nanoTime()) < TimeUnit.MILLISECONDS.toNanos(millis));
  }

  private void print(String line) {
    unfinished.incrementAndGet();
    try {
      err.write((line + System.lineSeparator()).getBytes(UTF_8));
    } catch (IOException e) {
      // There is nowhere left to say it.
    } finally {
      unfinished.decrementAndGet();
    }
  }
}
