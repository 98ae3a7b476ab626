package dev.auditknot.trail.read.parallel;

import dev.auditknot.trail.read.LineBlock;
import dev.auditknot.trail.read.MalformedTrailException;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.util.List;
import java.util.function.LongConsumer;
import java.util.function.Supplier;

/** One thread's loop: read a block while holding its file, then scan it while others read on. */
final class Worker {
  /** Fits a core's own cache. */
  private static final int BLOCK_BYTES = 256 * 1024;

  private final Schedule schedule;
  private final LongConsumer onBytesRead;
  private final BlockScanner scanner;
  private final LineBlock block;

  Worker(Schedule schedule, BlockScanner scanner, LongConsumer onBytesRead, int blockBytes) {
    this.schedule = schedule;
    this.onBytesRead = onBytesRead;
    this.scanner = scanner;
    block = new LineBlock(blockBytes);
  }

  static void run(Schedule schedule, Supplier<BlockScanner> scanners, LongConsumer onBytesRead) {
    try {
      Worker worker = new Worker(schedule, scanners.get(), onBytesRead, BLOCK_BYTES);
      for (Schedule.Claim claim = schedule.claim(); claim != null; claim = schedule.claim()) {
        worker.serve(claim);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } finally {
      schedule.close();
    }
  }

  void serve(Schedule.Claim claim) {
    try {
      Scanned scanned = work(claim.lane());
      schedule.weigh(scanned.weight());
      claim.result().complete(scanned);
    } catch (IOException | RuntimeException | Error e) {
      // The lane stays claimed or ended, and the failure is thrown when its turn comes.
      claim.result().completeExceptionally(e);
    }
  }

  private Scanned work(Schedule.Lane lane) throws IOException {
    boolean more = false;
    try {
      if (lane.reader == null) {
        lane.reader = lane.input.blocks(onBytesRead);
      }
      more = lane.reader.read(block);
      if (!more) {
        Scanned end = new Scanned.End(lane.reader.wholeBytes(), lane.reader.tailBytes());
        lane.reader = null;
        lane.input.close();
        return end;
      }
    } catch (MalformedTrailException e) {
      return new Scanned.Lines(List.of(), 1, 0, List.of(), e);
    } catch (FileSystemException e) {
      throw e;
    } catch (IOException e) {
      throw new IOException(lane.input.file() + ": " + e.getMessage(), e);
    } finally {
      schedule.release(lane, !more);
    }
    return lane.input.isLoose() ? scanner.loose(block) : scanner.segment(block);
  }
}
