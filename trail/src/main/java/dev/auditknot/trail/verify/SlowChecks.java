package dev.auditknot.trail.verify;

import dev.auditknot.trail.read.parallel.Workers;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;
import java.util.concurrent.Future;

/**
 * Runs a stream's signature and checksum checks aside, and reports the first of them that fails.
 */
final class SlowChecks {
  private static final int MAX_PENDING = 256;

  private final Workers workers;
  private final Deque<Future<Optional<Break>>> pending = new ArrayDeque<>();

  /** Runs on another thread. */
  interface Check {
    void run() throws BrokenException, IOException;
  }

  SlowChecks(Workers workers) {
    this.workers = workers;
  }

  /** May throw the failure of an earlier check. */
  void add(Check check) throws BrokenException, IOException {
    pending.add(workers.check(() -> outcome(check)));
    while (pending.size() > MAX_PENDING || (!pending.isEmpty() && pending.element().isDone())) {
      awaitFirst();
    }
  }

  void awaitAll() throws BrokenException, IOException {
    while (!pending.isEmpty()) {
      awaitFirst();
    }
  }

  /** A failure stays first in line, so that no later one takes its place. */
  private void awaitFirst() throws BrokenException, IOException {
    Optional<Break> failure = Workers.await(pending.element());
    if (failure.isPresent()) {
      throw new BrokenException(failure.get());
    }
    pending.remove();
  }

  private static Optional<Break> outcome(Check check) throws IOException {
    try {
      check.run();
      return Optional.empty();
    } catch (BrokenException e) {
      return Optional.of(e.found());
    }
  }
}
