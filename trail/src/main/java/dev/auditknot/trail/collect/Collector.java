package dev.auditknot.trail.collect;

import static java.util.Objects.requireNonNull;

import dev.auditknot.trail.format.Format;
import dev.auditknot.trail.format.Timestamps;
import dev.auditknot.trail.read.MalformedTrailException;
import dev.auditknot.trail.read.RecordHead;
import dev.auditknot.trail.read.RecordScanner;
import dev.auditknot.trail.write.CollectorLog;
import dev.auditknot.trail.write.Hold;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Executor;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Rebuilds streams in a trail from their lines. Several collectors may share the trail, and each
 * may be given any line any number of times. One thread uses a collector, and gives it up after a
 * failure.
 */
public final class Collector {
  private final @Nullable UpkeepSettings upkeep;
  private final TargetTrail target;
  private final Executor workers;
  private final Alarms alarms;
  private final DeferredRecords deferred;
  private final StreamTurns turns;
  private final RecordScanner scanner = new RecordScanner();

  /** Streams whose waiting records a crash may have left unsettled. */
  private List<String> unsettled;

  /** Each worker has one stream's files open at a time. */
  public Collector(CollectSettings settings, Executor workers) throws IOException {
    this.workers = workers;
    upkeep = settings.upkeep();
    String name =
        Timestamps.format(System.currentTimeMillis()).replaceAll("[-:]|\\.\\d+", "")
            + "-"
            + UUID.randomUUID().toString().substring(24);
    target = new TargetTrail(settings);
    alarms = new Alarms(target, name, settings.alarms());
    deferred = new DeferredRecords(target);
    turns = new StreamTurns(target, name, alarms, deferred);
    unsettled = waitingStreams();
  }

  /**
   * On return every message is durable, in its stream or in collect/, or was a repeat: its sender
   * may forget it. An empty batch takes up what was deferred.
   */
  public void accept(List<Message> messages) throws IOException {
    Map<String, List<Arrival>> byStream = sort(messages);
    Map<String, List<LineFile>> earlier = deferred.byStream();
    Stream.concat(earlier.keySet().stream(), unsettled.stream())
        .forEach(stream -> byStream.putIfAbsent(stream, List.of()));
    unsettled = List.of();
    List<CompletableFuture<?>> tasks = new ArrayList<>();
    byStream.forEach(
        (stream, arrivals) ->
            tasks.add(start(stream, earlier.getOrDefault(stream, List.of()), arrivals)));
    try {
      CompletableFuture.allOf(tasks.toArray(CompletableFuture<?>[]::new)).join();
    } catch (CompletionException e) {
      if (e.getCause() instanceof UncheckedIOException failure) {
        throw requireNonNull(failure.getCause());
      }
      throw e;
    }
    alarms.sync();
  }

  /** Null unless the settings have it prune or encrypt. */
  public @Nullable CollectorLog log() {
    return target.log();
  }

  /** For a collector that has a {@link #log}. */
  public Upkeep upkeep(Hold hold) {
    return new Upkeep(target, turns, requireNonNull(upkeep), hold);
  }

  /** The streams with a hole or a fork that is still open. */
  public List<String> waitingStreams() throws IOException {
    return target.spools(TargetTrail.Folder.WAITING).stream().filter(Format::isStreamId).toList();
  }

  /** The streams with records that wait for another collector to let go of the lock. */
  public Set<String> lockedStreams() throws IOException {
    return deferred.byStream().keySet();
  }

  private CompletableFuture<?> start(
      String stream, List<LineFile> earlier, List<Arrival> arrivals) {
    return CompletableFuture.runAsync(
        () -> {
          try {
            turns.take(stream, earlier, arrivals);
          } catch (IOException e) {
            throw new UncheckedIOException(e);
          }
        },
        workers);
  }

  private Map<String, List<Arrival>> sort(List<Message> messages) throws IOException {
    Map<String, List<Arrival>> byStream = new LinkedHashMap<>();
    String first = null;
    int garbage = 0;
    for (Message message : messages) {
      try {
        RecordHead record = message.parse(scanner);
        CollectorLog log = target.log();
        if (log != null && record.stream().equals(log.id())) {
          throw new MalformedTrailException("the line claims to be of this collector's own log");
        }
        byStream
            .computeIfAbsent(record.stream(), id -> new ArrayList<>())
            .add(new Arrival(record, message.origin()));
      } catch (MalformedTrailException e) {
        Path file = alarms.keepGarbage(message, String.valueOf(e.getMessage()));
        if (garbage++ == 0) {
          first = e.getMessage() + "; from " + message.origin() + ", kept in " + file;
        }
      }
    }
    if (first != null) {
      alarms.raise(
          Alarm.Kind.GARBAGE,
          "",
          0,
          garbage == 1 ? first : first + " with " + (garbage - 1) + " more");
    }
    return byStream;
  }
}
