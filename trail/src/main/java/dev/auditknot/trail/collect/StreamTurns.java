package dev.auditknot.trail.collect;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.auditknot.trail.format.Format;
import dev.auditknot.trail.read.MalformedTrailException;
import dev.auditknot.trail.write.Disk;
import dev.auditknot.trail.write.StreamLock;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Lets collectors take turns at a stream. The lock is held for one batch only, and whoever holds it
 * first writes its name beside it. A collector that finds another's name there reads the stream's
 * end anew, so one that slept through a change of owner has nothing but repeats to offer.
 */
final class StreamTurns {
  static final String OWNER_FILE = "collector";

  private static final int REMEMBERED_STREAMS = 20_000;

  private final TargetTrail target;
  private final Alarms alarms;
  private final DeferredRecords deferred;
  private final byte[] name;
  private final Set<String> damaged = ConcurrentHashMap.newKeySet();

  /** The stream that has been idle longest comes first. Guarded by this. */
  private final Map<String, Rebuilder> idle = new LinkedHashMap<>();

  StreamTurns(TargetTrail target, String collector, Alarms alarms, DeferredRecords deferred) {
    this.target = target;
    this.alarms = alarms;
    this.deferred = deferred;
    name = collector.getBytes(US_ASCII);
  }

  /** Different streams may be taken at once. */
  void take(String stream, List<LineFile> earlier, List<Arrival> arrivals) throws IOException {
    Work rebuildAll =
        () -> {
          for (LineFile spool : earlier) {
            rebuild(stream, DeferredRecords.read(spool));
            spool.delete();
          }
          rebuild(stream, arrivals);
        };
    if (!tryTurn(stream, rebuildAll)) {
      deferred.add(arrivals);
    }
  }

  /** Work on a stream's files. */
  interface Work {
    void run() throws IOException;
  }

  /** Finishes what a crash interrupted, and does the work; nothing if another has the stream. */
  void whileWhole(String stream, Work work) throws IOException {
    tryTurn(
        stream,
        () -> {
          recall(stream);
          Replica.open(target, stream, alarms);
          work.run();
        });
  }

  /** Does the work under the stream's lock; false if another collector holds that. */
  private boolean tryTurn(String stream, Work work) throws IOException {
    Path locks = target.path(TargetTrail.Folder.LOCKS).resolve(stream);
    target.createDirectory(locks.resolve(Format.STATE_DIRECTORY));
    try (StreamLock lock = StreamLock.tryAcquire(locks)) {
      if (lock != null) {
        claim(stream, locks.resolve(OWNER_FILE));
        work.run();
      }
      return lock != null;
    }
  }

  private void claim(String stream, Path owner) throws IOException {
    if (Files.notExists(owner) || !Arrays.equals(Files.readAllBytes(owner), name)) {
      recall(stream);
      // Not synced: only running collectors remember a stream, and they see an unsynced write.
      try (Disk.Handle file = target.disk().create(owner, target.modes().active())) {
        file.append(name, name.length);
      }
    }
  }

  private void rebuild(String stream, List<Arrival> arrivals) throws IOException {
    Rebuilder rebuilder = recall(stream);
    try {
      if (rebuilder == null || !rebuilder.isAsLeft()) {
        rebuilder = new Rebuilder(target, stream, alarms);
      }
      rebuilder.take(arrivals);
      remember(stream, rebuilder);
      damaged.remove(stream);
    } catch (MalformedTrailException e) {
      keepForRepair(stream, arrivals, e);
    }
  }

  private void keepForRepair(String stream, List<Arrival> arrivals, MalformedTrailException damage)
      throws IOException {
    LineFile waiting = target.spool(TargetTrail.Folder.WAITING, stream);
    for (Arrival arrival : arrivals) {
      waiting.add(arrival.record().line());
    }
    waiting.sync();
    if (damaged.add(stream)) {
      alarms.raise(
          Alarm.Kind.DAMAGE,
          stream,
          0,
          damage.getMessage()
              + "; until the stream's directory is restored its records wait in "
              + waiting.file());
    }
  }

  /** Takes the stream's rebuilder out of memory, so that one that fails is never used again. */
  private synchronized @Nullable Rebuilder recall(String stream) {
    return idle.remove(stream);
  }

  private synchronized void remember(String stream, Rebuilder rebuilder) {
    idle.put(stream, rebuilder);
    if (idle.size() > REMEMBERED_STREAMS) {
      idle.remove(idle.keySet().iterator().next());
    }
  }
}
