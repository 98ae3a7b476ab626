package dev.auditknot.benchmarks;

import java.io.FileOutputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;

/**
 * Group commit with nothing else: threads queue and park, and one thread writes a constant line for
 * each, syncs, and wakes them. It shows how far this disk and this scheduler let anything go.
 */
final class BareGroupCommit {
  private static final class Waiter {
    final Thread thread = Thread.currentThread();
    volatile boolean synced;
  }

  private final Queue<Waiter> waiting = new ConcurrentLinkedQueue<>();
  private volatile boolean over;

  private BareGroupCommit() {}

  static double recordsPerSecond(Path path, int threads, int lineBytes, int millis)
      throws IOException {
    BareGroupCommit commit = new BareGroupCommit();
    List<Thread> callers = Stream.generate(() -> new Thread(commit::call)).limit(threads).toList();
    callers.forEach(Thread::start);
    try (FileOutputStream file = new FileOutputStream(path.toFile())) {
      commit.serve(file, threads, lineBytes, millis);
      return commit.serve(file, threads, lineBytes, millis);
    } finally {
      commit.over = true;
      callers.forEach(LockSupport::unpark);
    }
  }

  private void call() {
    while (!over) {
      Waiter waiter = new Waiter();
      waiting.add(waiter);
      while (!waiter.synced && !over) {
        LockSupport.park();
      }
    }
  }

  private double serve(FileOutputStream file, int threads, int lineBytes, int millis)
      throws IOException {
    byte[] lines = new byte[threads * lineBytes];
    Arrays.fill(lines, (byte) 'x');
    List<Waiter> group = new ArrayList<>();
    long records = 0;
    long start = System.nanoTime();
    while (System.nanoTime() - start < millis * 1_000_000L) {
      for (Waiter waiter = waiting.poll(); waiter != null; waiter = waiting.poll()) {
        group.add(waiter);
      }
      if (!group.isEmpty()) {
        file.write(lines, 0, group.size() * lineBytes);
        file.getFD().sync();
      }
      for (Waiter waiter : group) {
        waiter.synced = true;
        LockSupport.unpark(waiter.thread);
      }
      records += group.size();
      group.clear();
    }
    return records * 1e9 / (System.nanoTime() - start);
  }
}
