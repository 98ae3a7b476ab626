package dev.auditknot.trail.erase;

import dev.auditknot.trail.format.SegmentName;
import dev.auditknot.trail.verify.Note;
import dev.auditknot.trail.write.IdleStream;
import dev.auditknot.trail.write.StreamFiles;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** Erases from the segments of one stream that has been verified. */
final class StreamErasure {
  private final Path directory;
  private final String id;
  private final SeqSet taken;
  private final Plan plan;
  private final Remains remains;
  private final AtomicLong leftoversRemoved = new AtomicLong();

  /** The segments with work as {@link #prepare} found them, before the stream was locked. */
  private List<SegmentErasure> foreseen = List.of();

  StreamErasure(Path directory, String id, SeqSet taken, Plan plan, Remains remains) {
    this.directory = directory;
    this.id = id;
    this.taken = taken;
    this.plan = plan;
    this.remains = remains;
  }

  Path directory() {
    return directory;
  }

  String id() {
    return id;
  }

  long records() {
    return taken.size();
  }

  long leftoversRemoved() {
    return leftoversRemoved.get();
  }

  /** Returns whether there is work. Throws if an encrypted segment would lose a reader. */
  boolean prepare() throws IOException {
    foreseen = work();
    for (SegmentErasure segment : foreseen) {
      segment.requireRecipients();
    }
    return records() > 0 || !foreseen.isEmpty();
  }

  /** The disk space for the new copies of as many segments as are rewritten at once. */
  long bytesAtOnce() {
    return foreseen.stream()
        .map(SegmentErasure::bytes)
        .sorted(Comparator.reverseOrder())
        .limit(Runtime.getRuntime().availableProcessors())
        .mapToLong(bytes -> bytes)
        .sum();
  }

  /** Returns how many records it erased. */
  long erase(ReceiptFile receipt) throws IOException {
    boolean running =
        foreseen.stream().anyMatch(SegmentErasure::isActive)
            && !IdleStream.finishSegment(directory, plan.startDetail(), plan.disk());
    try (StreamGuard guard = StreamGuard.acquire(directory, plan.disk())) {
      // Listed again, since segments may have been finished, sealed or pruned before the lock.
      List<SegmentErasure> work = work();
      long left = 0;
      if (!work.isEmpty()
          && work.get(work.size() - 1).isActive()
          && (running || guard.isWritten())) {
        SegmentErasure active = work.remove(work.size() - 1);
        left = active.records();
        remains.add(
            (left == 0 ? "an unfinished line" : taken.describe(id, active.firstSeq()))
                + " in "
                + active.file()
                + ", which a running JVM is writing. Run this again once that segment is finished, or the JVM has stopped");
      }
      long erased = runAll(work, receipt);
      if (erased + left < records()) {
        remains.add(
            Note.count(records() - erased - left, "record")
                + " of stream "
                + id
                + " could not be found again. Unless retention has just pruned them, give the files their lower-case names; then run this again");
      }
      return erased;
    }
  }

  private long runAll(List<SegmentErasure> work, ReceiptFile receipt) throws IOException {
    AtomicLong erased = new AtomicLong();
    AtomicReference<@Nullable IOException> failure = new AtomicReference<>();
    List<CompletableFuture<?>> tasks = new ArrayList<>();
    for (SegmentErasure segment : work) {
      Runnable task =
          () -> {
            try {
              if (failure.get() == null) {
                leftoversRemoved.addAndGet(segment.removeLeftovers());
                erased.addAndGet(segment.rewrite(receipt));
              }
            } catch (IOException e) {
              failure.compareAndSet(null, e);
            }
          };
      tasks.add(CompletableFuture.runAsync(task, plan.workers()));
    }
    CompletableFuture.allOf(tasks.toArray(CompletableFuture<?>[]::new)).join();
    IOException first = failure.get();
    if (first != null) {
      throw first;
    }
    return erased.get();
  }

  private List<SegmentErasure> work() throws IOException {
    List<SegmentName> segments = StreamFiles.segments(directory);
    List<SegmentErasure> work = new ArrayList<>();
    for (int i = 0; i < segments.size(); i++) {
      long nextSeq = i + 1 < segments.size() ? segments.get(i + 1).firstSeq() : Long.MAX_VALUE;
      SegmentErasure segment = new SegmentErasure(directory, segments.get(i), nextSeq, taken, plan);
      if (segment.hasWork()) {
        work.add(segment);
      }
    }
    return work;
  }
}
