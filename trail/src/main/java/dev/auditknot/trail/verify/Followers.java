package dev.auditknot.trail.verify;

import static java.util.Objects.requireNonNull;

import dev.auditknot.trail.read.parallel.Listing;
import dev.auditknot.trail.read.source.Source;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The streams that are being followed, and which of them to look at. A restart may continue any old
 * stream, so none is forgotten; but only those that grew lately are looked at in every round. The
 * others take turns, and hold no file open.
 */
final class Followers implements Closeable {
  private static final int MIN_BUSY = 32;
  private static final int MAX_HELD_OPEN = 64;
  private static final int QUIET_A_SECOND = 200;
  private static final long BUSY_NANOS = TimeUnit.MINUTES.toNanos(2);

  /** A directory's time may be this coarse, so a second change need not alter it. */
  private static final long TIME_STEP_NANOS = TimeUnit.SECONDS.toNanos(3);

  private final Map<Path, GrowingStream> all = new HashMap<>();

  /** When each last grew, the longest ago first. */
  private final Map<Path, Long> busy = new LinkedHashMap<>();

  /** In the order of their turns. */
  private final Set<Path> quiet = new LinkedHashSet<>();

  private boolean begun;
  private long lastRoundNanos = System.nanoTime();
  private @Nullable FileTime listed;
  private long listingChangedNanos;
  private boolean settled;

  void add(Path directory, GrowingStream stream) {
    all.put(directory, stream);
    if (begun) {
      busy.put(directory, System.nanoTime());
    }
  }

  @Nullable GrowingStream remove(Path directory) {
    busy.remove(directory);
    quiet.remove(directory);
    return all.remove(directory);
  }

  /** Reads on in the streams whose turn it is. Returns those that have to be verified anew. */
  List<Path> advance(Consumer<StreamReport> unsigned) throws IOException {
    List<Path> lost = new ArrayList<>();
    for (Path directory : due()) {
      GrowingStream stream = requireNonNull(all.get(directory));
      long before = stream.lastSeq();
      if (!stream.advance()) {
        lost.add(directory);
      } else {
        Optional.ofNullable(stream.unsignedVerdict()).ifPresent(unsigned);
      }
      if (stream.lastSeq() > before) {
        quiet.remove(directory);
        busy.remove(directory);
        busy.put(directory, System.nanoTime());
      }
      if (stream.isStopped() || !busy.containsKey(directory) || busy.size() > MAX_HELD_OPEN) {
        stream.close();
      }
    }
    return lost;
  }

  /** The streams of a trail that are not followed, if its directory may have changed. */
  List<Path> newStreamsIn(Path trail) throws IOException {
    try {
      FileTime modified = Files.getLastModifiedTime(trail);
      if (!modified.equals(listed)) {
        listed = modified;
        listingChangedNanos = lastRoundNanos;
      } else if (settled) {
        return List.of();
      }
      settled = lastRoundNanos - listingChangedNanos > TIME_STEP_NANOS;
      return Listing.streamsIn(Source.DISK, trail, all.keySet());
    } catch (NoSuchFileException e) {
      // Each stream that was in it is reported as missing.
      return List.of();
    }
  }

  @Override
  public void close() throws IOException {
    for (GrowingStream stream : all.values()) {
      stream.close();
    }
  }

  private List<Path> due() throws IOException {
    long now = System.nanoTime();
    if (!begun) {
      begun = true;
      rankByAge(now);
    }
    for (Iterator<Map.Entry<Path, Long>> oldest = busy.entrySet().iterator();
        busy.size() > MIN_BUSY; ) {
      Map.Entry<Path, Long> next = oldest.next();
      if (now - next.getValue() < BUSY_NANOS) {
        break;
      }
      quiet.add(next.getKey());
      requireNonNull(all.get(next.getKey())).close();
      oldest.remove();
    }
    List<Path> turns =
        quiet.stream()
            .limit(1 + TimeUnit.NANOSECONDS.toMillis(now - lastRoundNanos) * QUIET_A_SECOND / 1000)
            .toList();
    lastRoundNanos = now;
    turns.forEach(quiet::remove);
    quiet.addAll(turns);
    List<Path> due = new ArrayList<>(busy.keySet());
    due.addAll(turns);
    return due;
  }

  /** File times only order the streams. None counts as growing, since a copy has new times too. */
  private void rankByAge(long nowNanos) {
    all.entrySet().stream()
        .map(stream -> Map.entry(stream.getKey(), stream.getValue().modifiedMillis()))
        .sorted(Map.Entry.comparingByValue())
        .forEach(stream -> busy.put(stream.getKey(), nowNanos - BUSY_NANOS));
  }
}
