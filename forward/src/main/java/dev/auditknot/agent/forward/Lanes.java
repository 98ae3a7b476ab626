package dev.auditknot.agent.forward;

import dev.auditknot.agent.forward.source.Lane;
import dev.auditknot.trail.write.StreamFiles;
import dev.auditknot.trail.write.Synced;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** The streams of one forwarder. Its thread owns them; any thread may ask for the lag. */
final class Lanes {
  private static final long CLAIM_NANOS = TimeUnit.SECONDS.toNanos(10);

  private final String name;
  private final Origin origin;
  private final Health health;
  private final Map<String, Lane> byId = new ConcurrentHashMap<>();

  /** Those that can be worked on, in the order of their turns. */
  private final Deque<Lane> turns = new ArrayDeque<>();

  private @Nullable String ownId;
  private long lookedNanos;
  private long claimedNanos = System.nanoTime();
  private boolean looked;

  /** Whether something could not be read since the last look. */
  private volatile boolean faulty;

  Lanes(String name, Origin origin, Health health) {
    this.name = name;
    this.origin = origin;
    this.health = health;
  }

  /** Finds new streams and new records, if that is due. */
  void look(boolean now) {
    Synced synced = origin.synced().get();
    String id = synced == null ? null : synced.stream();
    long nanos = System.nanoTime();
    if (looked
        && !now
        && Objects.equals(id, ownId)
        && nanos - lookedNanos < origin.leastPause().toNanos()) {
      return;
    }
    looked = true;
    lookedNanos = nanos;
    ownId = id;
    faulty = false;
    boolean claim = nanos - claimedNanos > CLAIM_NANOS;
    claimedNanos = claim ? nanos : claimedNanos;
    try {
      lookAt(origin.streams().call(), claim);
    } catch (Exception e) {
      faulty = true;
      health.unreadable("the trail", e);
    }
  }

  /** The lanes that may have something to send. */
  List<Lane> due() {
    return turns.stream().filter(lane -> lane.hasNews() || synced(lane) != null).toList();
  }

  /** Null unless this process writes the lane's stream. */
  @Nullable Synced synced(Lane lane) {
    Synced synced = origin.synced().get();
    return synced != null && synced.stream().equals(lane.id()) ? synced : null;
  }

  /** Sends the lane to the back, so that a stream whose records are refused holds up no other. */
  void rest(Lane lane) {
    turns.remove(lane);
    turns.add(lane);
    if (synced(lane) == null) {
      release(lane);
    }
  }

  /** Leaves the lane out until the next look. */
  void fault(Lane lane, Exception failure) {
    turns.remove(lane);
    release(lane);
    // A stream that was moved away is no fault.
    if (lane.exists()) {
      faulty = true;
      health.unreadable("stream " + lane.id(), failure);
    }
  }

  boolean isFaulty() {
    return faulty;
  }

  long lag() {
    Synced synced = origin.synced().get();
    long lag = synced == null || byId.containsKey(synced.stream()) ? 0 : synced.seq();
    for (Lane lane : byId.values()) {
      lag += lane.lag(synced(lane));
    }
    return lag;
  }

  void release(Lane lane) {
    try {
      lane.close();
    } catch (IOException e) {
      health.unreadable("stream " + lane.id(), e);
    }
  }

  private void lookAt(List<Path> streams, boolean claim) {
    Set<Lane> gone = new HashSet<>(byId.values());
    Set<Lane> waiting = new HashSet<>(turns);
    for (Path stream : streams) {
      String id = StreamFiles.name(stream);
      Lane lane =
          byId.computeIfAbsent(
              id,
              unused ->
                  new Lane(
                      stream,
                      name,
                      origin.zstdGate(),
                      damage -> health.warn("damage", "in stream " + id + ": " + damage)));
      boolean fresh = !gone.remove(lane);
      if (!waiting.contains(lane)) {
        turns.add(lane);
      }
      try {
        if (claim || fresh) {
          lane.claim();
        }
        lane.look();
      } catch (IOException e) {
        fault(lane, e);
      }
    }
    for (Lane lane : gone) {
      byId.remove(lane.id());
      turns.remove(lane);
      release(lane);
    }
  }
}
