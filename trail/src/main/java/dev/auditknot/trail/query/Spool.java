package dev.auditknot.trail.query;

import dev.auditknot.trail.read.Match;
import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.Iterator;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/**
 * Holds the matches of streams that were read one after another, and gives them back merged by
 * time, each stream in its own order. Past a few megabytes they wait on disk. All adding comes
 * before the first taking.
 */
final class Spool implements Closeable {
  private static final long MAX_HEAP_BYTES = 16L << 20;

  private final long keepNewest;
  private final Map<String, Track> tracks = new HashMap<>();
  private final Queue<Track> due =
      new PriorityQueue<>(
          Comparator.comparingLong(Track::nextMillis).thenComparing(track -> track.stream));
  private @Nullable ScratchFile scratch;
  private long heapBytes;

  private static final class Track {
    final String stream;
    final Deque<Chunk> chunks = new ArrayDeque<>();
    long count;

    Track(String stream) {
      this.stream = stream;
    }

    long nextMillis() {
      return chunks.getFirst().nextMillis();
    }
  }

  /** Of each stream, matches may be dropped that are older than its newest {@code keepNewest}. */
  Spool(long keepNewest) {
    this.keepNewest = keepNewest;
  }

  void add(Match match) throws IOException {
    Track track = tracks.computeIfAbsent(match.stream(), Track::new);
    track.count++;
    if (!track.chunks.isEmpty() && track.chunks.getLast().add(match)) {
      return;
    }
    track.chunks.add(new Chunk(match, track.count - 1));
    heapBytes += track.chunks.getLast().heapBytes();
    while (track.chunks.size() > 1 && track.count - track.chunks.getFirst().count() >= keepNewest) {
      Chunk oldest = track.chunks.removeFirst();
      track.count -= oldest.count();
      heapBytes -= oldest.heapBytes();
    }
    if (heapBytes > MAX_HEAP_BYTES) {
      moveToDisk();
    }
  }

  long count(String stream) {
    Track track = tracks.get(stream);
    return track == null ? 0 : track.count;
  }

  long count() {
    return tracks.values().stream().mapToLong(track -> track.count).sum();
  }

  void forget(String stream) {
    tracks.remove(stream);
  }

  /** The next match, unless the given one goes before it; null also if none is left. */
  @Nullable Match takeBefore(@Nullable Match other) throws IOException {
    if (!tracks.isEmpty()) {
      due.addAll(tracks.values());
      tracks.clear();
    }
    Track track = due.peek();
    if (track == null || (other != null && goesBefore(other, track))) {
      return null;
    }
    due.remove();
    Match match = track.chunks.getFirst().take(track.stream);
    if (track.chunks.getFirst().count() == 0) {
      track.chunks.removeFirst();
    }
    if (!track.chunks.isEmpty()) {
      due.add(track);
    }
    return match;
  }

  @Override
  public void close() throws IOException {
    if (scratch != null) {
      scratch.close();
    }
  }

  private static boolean goesBefore(Match match, Track track) {
    int byTime = Long.compare(match.timestampMillis(), track.nextMillis());
    return byTime == 0 ? match.stream().compareTo(track.stream) < 0 : byTime < 0;
  }

  private void moveToDisk() throws IOException {
    scratch = scratch == null ? new ScratchFile() : scratch;
    for (Track track : tracks.values()) {
      for (Iterator<Chunk> newest = track.chunks.descendingIterator(); newest.hasNext(); ) {
        Chunk chunk = newest.next();
        if (chunk.heapBytes() == 0) {
          break;
        }
        chunk.moveTo(scratch);
      }
    }
    heapBytes = 0;
  }
}
