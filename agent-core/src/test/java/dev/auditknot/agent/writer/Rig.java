package dev.auditknot.agent.writer;

import static org.assertj.core.api.Assertions.assertThat;

import dev.auditknot.agent.event.Event;
import dev.auditknot.agent.warn.Warnings;
import dev.auditknot.trail.write.Author;
import dev.auditknot.trail.write.Clocks;
import dev.auditknot.trail.write.Disk;
import dev.auditknot.trail.write.Modes;
import dev.auditknot.trail.write.Retention;
import dev.auditknot.trail.write.RetentionLimits;
import dev.auditknot.trail.write.Sealer;
import dev.auditknot.trail.write.StreamWriter;
import dev.auditknot.trail.write.TrailSettings;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.LongFunction;

/** The writer, the sealer and retention, stepped by the test's own thread with its own clocks. */
final class Rig implements Clocks, AutoCloseable {
  static final long KEY_INTERVAL_MILLIS = TimeUnit.MINUTES.toMillis(15);
  static final long ROTATE_BYTES = 6 * 1024;

  final Inbox inbox;
  final List<String> warnings = new ArrayList<>();
  final Map<Integer, SyncTicket> tickets = new HashMap<>();

  private final Destination destination;
  private final WriterLoop loop;
  private final ShutdownSteps closing;
  private final Sealer sealer;
  private final Retention retention;
  private long millis;
  private long nanos;
  private int calls;

  Rig(Path trail, Disk disk, RetentionLimits limits, Instant start) {
    this(trail, disk, limits, start, new Sealer.Steps(true, null));
  }

  Rig(Path trail, Disk disk, RetentionLimits limits, Instant start, Sealer.Steps steps) {
    millis = start.toEpochMilli();
    long never = TimeUnit.DAYS.toNanos(1000);
    WriterSettings queue =
        new WriterSettings(
            1024, 1 << 20, true, never, never, never, KEY_INTERVAL_MILLIS * 1_000_000);
    Warnings warn = new Warnings(warnings::add, this::nanos);
    Author author =
        new Author(
            "rig",
            () -> Map.of("host", "test"),
            null,
            steps.recipients() == null ? List.of() : List.of("encrypted"));
    TrailSettings settings =
        new TrailSettings(
            trail, author, ROTATE_BYTES, true, Modes.OWNER_ONLY, disk, this, warn::limited);
    inbox = new Inbox(queue);
    Batch batch = new Batch(inbox);
    Output output = new Output.Directory(settings, steps, limits, null, null);
    destination = new Destination(output, batch, inbox, this, warn);
    loop = new WriterLoop(inbox, batch, destination, null, queue, this, warn);
    closing = new ShutdownSteps(inbox, batch, destination, loop, warn);
    sealer = new Sealer(settings, steps, () -> true);
    retention = new Retention(settings, limits, sealer);
  }

  @Override
  public long millis() {
    return millis;
  }

  @Override
  public long nanos() {
    return nanos;
  }

  int calls() {
    return calls;
  }

  Rig pass(Duration time) {
    nanos += time.toNanos();
    return stepClock(time);
  }

  Rig stepClock(Duration step) {
    millis += step.toMillis();
    return this;
  }

  Rig queue(int count) {
    for (int i = 0; i < count; i++) {
      offer(new NumberedEvent(calls, millis, 100));
    }
    return this;
  }

  Rig queueDurable() {
    return queueTicket(null);
  }

  Rig queueTicket(LongFunction<Event> refusal) {
    SyncTicket ticket = new SyncTicket(new NumberedEvent(calls, millis, 100), refusal);
    tickets.put(calls, ticket);
    return offer(ticket);
  }

  Rig offer(Event event) {
    assertThat(inbox.ring.offer(event)).isTrue();
    calls++;
    return this;
  }

  /** One round of the writer, which may fail. */
  Rig write() {
    try {
      loop.round();
    } catch (IOException | RuntimeException | VirtualMachineError e) {
      destination.failed(e);
      inbox.writerState.setFailing(true);
      warnings.add(e.toString());
    }
    return this;
  }

  /** One pass of sealing and pruning, which may fail. */
  Rig keepHouse() {
    try {
      StreamWriter stream = destination.stream();
      sealer.seal(stream.id());
      retention.prune(stream.id(), stream::recordRetention);
    } catch (IOException e) {
      destination.failed(e);
      warnings.add(e.toString());
    }
    return this;
  }

  Rig cutShort() {
    loop.cutShort();
    return this;
  }

  Rig stop() {
    closing.close(List.of());
    return this;
  }

  /** Lets go of the stream, as the end of a process does. */
  @Override
  public void close() throws IOException {
    destination.close();
  }
}
