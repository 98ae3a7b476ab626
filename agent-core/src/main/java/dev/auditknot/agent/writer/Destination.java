package dev.auditknot.agent.writer;

import static java.util.Objects.requireNonNull;

import dev.auditknot.agent.warn.Warnings;
import dev.auditknot.trail.write.Clocks;
import dev.auditknot.trail.write.Faults;
import dev.auditknot.trail.write.OpeningProgress;
import dev.auditknot.trail.write.StreamLostException;
import dev.auditknot.trail.write.StreamWriter;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The stream that records go to now. It opens one, falls back to standard output, repairs after a
 * failure, and replaces a stream that is lost. The writer's thread owns it.
 */
final class Destination {
  private final Output output;
  private final Batch batch;
  private final Inbox inbox;
  private final Clocks clocks;
  private final Warnings warnings;

  private @Nullable StreamWriter stream;
  private boolean needsRepair;
  private @Nullable StreamLostException loss;

  /** Set while records go to standard output in place of the trail. */
  private @Nullable Output fallback;

  private long fallbackSinceMillis;

  Destination(Output output, Batch batch, Inbox inbox, Clocks clocks, Warnings warnings) {
    this.output = output;
    this.batch = batch;
    this.inbox = inbox;
    this.clocks = clocks;
    this.warnings = warnings;
  }

  /** A stream that is ready for the next record. */
  StreamWriter stream() throws IOException {
    StreamWriter current = stream;
    if (current == null) {
      current = open();
    } else if (needsRepair && loss == null) {
      repair(current);
    }
    if (loss != null) {
      current.close();
      current = (fallback != null ? fallback : output).replace(current.id(), loss);
      loss = null;
    }
    needsRepair = false;
    stream = current;
    return current;
  }

  boolean isFallback() {
    return fallback != null;
  }

  /** Something threw: nothing more is written until the stream is repaired or replaced. */
  void failed(Throwable failure) {
    needsRepair = true;
    inbox.writerState.setRetrying(true);
    if (stream != null && loss == null && failure instanceof StreamLostException lost) {
      abandon(stream, lost);
    }
  }

  /** Gives up a stream that takes no more bytes, in the hope that a new one does. */
  void abandonAsUnwritable(Throwable cause) {
    if (stream != null && loss == null) {
      abandon(stream, StreamLostException.unwritable(cause));
    }
  }

  void releaseReserve() throws IOException {
    if (stream != null && loss == null) {
      stream.releaseReserve();
    }
  }

  /** Moves from standard output to the trail if that opens now. All written must be synced. */
  void leaveFallback() throws IOException {
    StreamWriter console = requireNonNull(stream);
    try {
      stream = output.open(new Opening(inbox, clocks));
    } catch (IOException e) {
      return;
    }
    fallback = null;
    batch.synced(Long.MAX_VALUE, Long.MAX_VALUE, false);
    if (inbox.written > 0) {
      inbox.losses.report(
          new Gap(Gap.Reason.SENT_TO_STDOUT, inbox.written, fallbackSinceMillis, clocks.millis()));
    }
    warnings.once("the trail can be opened now; records go to its stream " + stream.id());
    try {
      console.stop(List.of());
    } catch (IOException e) {
      // The console's stream stays open, which is the truth.
    }
  }

  void close() throws IOException {
    if (stream != null) {
      stream.close();
    }
  }

  private StreamWriter open() throws IOException {
    try {
      return output.open(new Opening(inbox, clocks));
    } catch (IOException e) {
      if (!(output instanceof Output.Directory directory) || directory.fallback() == null) {
        throw e;
      }
      warnings.limited(
          "fallback",
          "cannot open the trail in "
              + directory.settings().directory()
              + " ("
              + Faults.describe(e)
              + "). Until it opens, records go to standard output and strict calls are refused;"
              + " correct dir, or set required=true to stop instead");
      StreamWriter console = directory.fallback().open(OpeningProgress.UNWATCHED);
      fallback = directory.fallback();
      fallbackSinceMillis = clocks.millis();
      return console;
    }
  }

  private void repair(StreamWriter current) throws IOException {
    try {
      current.repair();
    } catch (StreamLostException lost) {
      abandon(current, lost);
    } finally {
      if (loss == null) {
        batch.settle(current.writtenSeq(), Gap.Reason.SYNC_FAILED);
      }
    }
  }

  private void abandon(StreamWriter current, StreamLostException lost) {
    long survivingSeq = current.survivingSeq(lost);
    batch.settle(survivingSeq, Gap.Reason.SEGMENT_LOST);
    batch.synced(
        survivingSeq, Long.MAX_VALUE, !isFallback() && survivingSeq <= current.syncedSeq());
    loss = lost;
  }
}
