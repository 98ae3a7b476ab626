package dev.auditknot.agent.writer;

import dev.auditknot.agent.event.EventQueue;
import dev.auditknot.agent.warn.Daemons;
import dev.auditknot.agent.warn.Warnings;
import dev.auditknot.trail.write.Clocks;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** The queue with its threads: starts them, and at exit closes the stream within a bounded time. */
public final class AuditWriter {
  private static final long POLL_MILLIS = 20;

  /** With twice {@code queue.max-wait}, the most that a slow disk can hold up the exit. */
  private static final long DRAIN_NANOS = TimeUnit.SECONDS.toNanos(10);

  private final WriterSettings settings;
  private final Warnings warnings;
  private final Inbox inbox;
  private final EventQueue queue;
  private final Destination destination;
  private final WriterLoop loop;
  private final @Nullable Housekeeper housekeeper;
  private final Thread thread;

  /** The last argument runs once, on the sealing thread, before zstd is loaded. */
  public AuditWriter(
      Output output, WriterSettings settings, Warnings warnings, Runnable beforeCompression) {
    this.settings = settings;
    this.warnings = warnings;
    inbox = new Inbox(settings);
    queue = new Intake(inbox, settings.block(), warnings);
    Clocks clocks = Clocks.SYSTEM;
    Housekeeper keeper = null;
    if (output instanceof Output.Directory directory) {
      clocks = directory.settings().clocks();
      keeper = new Housekeeper(directory, inbox.pulse, warnings, beforeCompression);
    }
    housekeeper = keeper;
    Batch batch = new Batch(inbox);
    destination = new Destination(output, batch, inbox, clocks, warnings);
    loop = new WriterLoop(inbox, batch, destination, keeper, settings, clocks, warnings);
    thread = Daemons.create("auditknot-writer", loop);
  }

  public EventQueue queue() {
    return queue;
  }

  /** Opens the stream now. Otherwise the writer's thread does, beside the application's start. */
  public void openNow() throws IOException {
    destination.stream();
  }

  public void start() {
    inbox.pulse.progressed();
    thread.start();
    if (housekeeper != null) {
      Daemons.create("auditknot-sealer", housekeeper).start();
    }
  }

  /** Writes what is queued and the stop record. Gives up once the writer stalls. */
  public void close(List<String> unmatchedRules) {
    boolean interrupted = Thread.interrupted();
    try {
      long sealingNanos = settings.maxWaitNanos();
      // A short run must get to its retention too, and that needs the writer.
      if (housekeeper != null && inbox.pulse.patienceNanos() > 0 && !inbox.pulse.isFailing()) {
        long start = System.nanoTime();
        while (!loop.hasOpened() && inbox.pulse.patienceNanos() > 0) {
          thread.join(1);
        }
        housekeeper.awaitPass(sealingNanos);
        sealingNanos -= System.nanoTime() - start;
      }
      if (awaitStop(unmatchedRules)) {
        finishHousekeeping(sealingNanos);
      }
    } catch (InterruptedException e) {
      interrupted = true;
    } catch (IOException e) {
      // The stop record is durable; only closing a file failed.
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }

  private boolean awaitStop(List<String> unmatchedRules) throws InterruptedException {
    if (inbox.pulse.isFailing()) {
      // It is alive, and gets one more period to record at least the loss.
      inbox.pulse.progressed();
    }
    loop.stop(unmatchedRules);
    long start = System.nanoTime();
    do {
      thread.join(POLL_MILLIS);
    } while (thread.isAlive()
        && inbox.pulse.patienceNanos() > 0
        && System.nanoTime() - start < DRAIN_NANOS + settings.maxWaitNanos());
    if (thread.isAlive()) {
      warnings.once(
          "the trail is not taking records at exit, so the stream is left open. This run wrote "
              + inbox.written
              + " events and dropped "
              + (inbox.dropped() + inbox.queued()));
    }
    return !thread.isAlive();
  }

  private void finishHousekeeping(long nanos) throws InterruptedException, IOException {
    if (housekeeper != null) {
      housekeeper.awaitPass(nanos);
      housekeeper.stop();
    }
    destination.close();
  }
}
