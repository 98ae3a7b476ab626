package dev.auditknot.trail.read.parallel;

import dev.auditknot.trail.read.BlockReader;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;

/**
 * Decides which file a worker reads next, and keeps the results in order. A worker takes the
 * earliest file that nobody is reading, so all share one big file, and later files are begun only
 * while unpacking the earlier ones holds the workers up.
 */
final class Schedule {
  /** Past this much in results that wait their turn, only the next one due is worked on. */
  private static final long MAX_WAITING_BYTES = 8L << 20;

  private final Iterator<Input> unopened;
  private final Deque<Lane> lanes = new ArrayDeque<>();
  private long waitingBytes;
  private boolean closed;

  /** One file. The worker that has claimed it owns {@code reader}; the lock guards the rest. */
  static final class Lane {
    final Input input;
    @Nullable BlockReader reader;
    private final Deque<CompletableFuture<Scanned>> results = new ArrayDeque<>();
    private boolean claimed;
    private boolean ended;

    private Lane(Input input) {
      this.input = input;
    }
  }

  /** The right to read a file's next block, and the duty to complete the result. */
  record Claim(Lane lane, CompletableFuture<Scanned> result) {}

  Schedule(List<Input> inputs) {
    unopened = inputs.iterator();
  }

  /** Null once the schedule is closed. */
  synchronized @Nullable Claim claim() throws InterruptedException {
    while (!closed) {
      Lane lane = freeLane();
      if (lane != null) {
        Claim claim = new Claim(lane, new CompletableFuture<>());
        lane.claimed = true;
        lane.results.add(claim.result());
        notifyAll();
        return claim;
      }
      wait();
    }
    return null;
  }

  synchronized void release(Lane lane, boolean ended) {
    lane.claimed = false;
    lane.ended = ended;
    notifyAll();
  }

  /** Counts a result in, or with a negative weight out. */
  synchronized void weigh(long weight) {
    waitingBytes += weight;
    notifyAll();
  }

  /** The next result in order; null if a worker has closed the schedule. */
  synchronized @Nullable Future<Scanned> next() throws InterruptedException {
    while (!closed) {
      Lane first = lanes.peek();
      if (first == null || (first.results.isEmpty() && !first.ended)) {
        wait();
        continue;
      }
      notifyAll();
      if (!first.results.isEmpty()) {
        return first.results.remove();
      }
      lanes.remove();
    }
    return null;
  }

  synchronized void close() {
    closed = true;
    notifyAll();
  }

  private @Nullable Lane freeLane() {
    boolean room = waitingBytes < MAX_WAITING_BYTES;
    for (Lane lane : lanes) {
      boolean due = lane == lanes.peek() && lane.results.isEmpty();
      if (!lane.claimed && !lane.ended && (room || due)) {
        return lane;
      }
    }
    if (!unopened.hasNext() || (!room && !lanes.isEmpty())) {
      return null;
    }
    lanes.add(new Lane(unopened.next()));
    return lanes.getLast();
  }
}
