package dev.auditknot.trail.verify;

import dev.auditknot.trail.read.parallel.Workers;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;

/**
 * Runs a stream's signature and checksum checks aside, and reports the first of them that fails.
 */
final class SlowChecks {
  private static final int MAX_PENDING = 16;

  /** Handing one signature to another thread would cost a good part of checking it. */
  private static final int BATCH = 32;

  private final Workers workers;
  private final Deque<Future<Optional<Break>>> pending = new ArrayDeque<>();
  private List<Check> batch = new ArrayList<>();

  /** May run on another thread. */
  interface Check {
    void run() throws BrokenException, IOException;
  }

  SlowChecks(Workers workers) {
    this.workers = workers;
  }

  /** May throw the failure of an earlier check. */
  void addSignature(Check check) throws BrokenException, IOException {
    batch.add(check);
    if (batch.size() == BATCH) {
      handOver();
    }
  }

  /** For a check that may take long by itself. May throw the failure of an earlier one. */
  void add(Check check) throws BrokenException, IOException {
    batch.add(check);
    handOver();
  }

  void awaitAll() throws BrokenException, IOException {
    pending.add(CompletableFuture.completedFuture(outcome(takeBatch())));
    while (!pending.isEmpty()) {
      awaitFirst();
    }
  }

  private void handOver() throws BrokenException, IOException {
    List<Check> checks = takeBatch();
    pending.add(workers.check(() -> outcome(checks)));
    while (pending.size() > MAX_PENDING || (!pending.isEmpty() && pending.element().isDone())) {
      awaitFirst();
    }
  }

  private List<Check> takeBatch() {
    List<Check> taken = batch;
    batch = new ArrayList<>();
    return taken;
  }

  /** A failure stays first in line, so that no later one takes its place. */
  private void awaitFirst() throws BrokenException, IOException {
    Optional<Break> failure = Workers.await(pending.element());
    if (failure.isPresent()) {
      throw new BrokenException(failure.get());
    }
    pending.remove();
  }

  private static Optional<Break> outcome(List<Check> checks) throws IOException {
    try {
      for (Check check : checks) {
        check.run();
      }
      return Optional.empty();
    } catch (BrokenException e) {
      return Optional.of(e.found());
    }
  }
}
