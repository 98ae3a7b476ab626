package dev.auditknot.trail.collect;

import static java.util.Objects.requireNonNull;

import dev.auditknot.trail.format.CollectorPolicy;
import dev.auditknot.trail.format.SegmentName;
import dev.auditknot.trail.write.CollectorLog;
import dev.auditknot.trail.write.CopyRetention;
import dev.auditknot.trail.write.Faults;
import dev.auditknot.trail.write.Hold;
import dev.auditknot.trail.write.StreamFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BooleanSupplier;

/**
 * Prunes and encrypts the collected streams, each under its lock, and signs for a deletion in the
 * collector's log first. The collector's thread runs it between batches.
 */
public final class Upkeep {
  private final TargetTrail target;
  private final StreamTurns turns;
  private final CollectorLog log;
  private final CopyRetention retention;
  private final Hold hold;
  private final Set<String> told = new HashSet<>();
  private final AtomicLong errors = new AtomicLong();

  Upkeep(TargetTrail target, StreamTurns turns, UpkeepSettings settings, Hold hold) {
    this.target = target;
    this.turns = turns;
    this.hold = hold;
    log = requireNonNull(target.log());
    retention = new CopyRetention(target.settings(), settings.limits());
  }

  /** From any thread: how often work on a stream has failed. */
  public long errors() {
    return errors.get();
  }

  /**
   * Does what is due. A stream that fails is named once, and is tried again in the next pass.
   *
   * @param mayGoOn asked before each step
   */
  public void pass(BooleanSupplier mayGoOn) throws IOException {
    List<Path> streams = target.copies();
    for (Map.Entry<Path, Long> chosen : retention.choose(streams, this::failed).entrySet()) {
      try {
        if (mayGoOn.getAsBoolean()) {
          prune(chosen.getKey(), chosen.getValue());
        }
      } catch (IOException e) {
        failed(chosen.getKey(), e);
      }
    }
    for (Path stream : target.encrypts() ? streams : List.<Path>of()) {
      try {
        if (mayGoOn.getAsBoolean()) {
          encrypt(stream, mayGoOn);
        }
      } catch (IOException e) {
        failed(stream, e);
      }
    }
  }

  private void prune(Path stream, long throughSeq) throws IOException {
    List<SegmentName> before = StreamFiles.segments(stream);
    if (before.size() > 1 && hold.keeps(stream, before.get(0).firstSeq(), Hold.Threat.RETENTION)) {
      return;
    }
    turns.whileWhole(
        StreamFiles.name(stream),
        () -> {
          Split.after(target, stream, throughSeq);
          delete(stream, throughSeq);
        });
  }

  private void delete(Path stream, long throughSeq) throws IOException {
    List<SegmentName> segments = StreamFiles.segments(stream);
    int count = 0;
    while (count + 1 < segments.size()
        && segments.get(count + 1).firstSeq() - 1 <= throughSeq
        && hold.release(stream, segments.get(count).firstSeq(), Hold.Threat.RETENTION)) {
      count++;
    }
    if (count > 0) {
      String id = StreamFiles.name(stream);
      long goneSeq = segments.get(count).firstSeq() - 1;
      log.append(List.of(log.removal(id, goneSeq, CollectorPolicy.PRUNED)));
      target.notePruned(id, goneSeq);
      for (SegmentName segment : segments.subList(0, count)) {
        retention.delete(stream, segment.firstSeq());
      }
    }
  }

  private void encrypt(Path stream, BooleanSupplier mayGoOn) throws IOException {
    List<SegmentName> due = toEncrypt(stream);
    if (due.isEmpty() || hold.keeps(stream, due.get(0).firstSeq(), Hold.Threat.ENCRYPTION)) {
      return;
    }
    turns.whileWhole(
        StreamFiles.name(stream),
        () -> {
          for (SegmentName segment : toEncrypt(stream)) {
            if (!mayGoOn.getAsBoolean()
                || !hold.release(stream, segment.firstSeq(), Hold.Threat.ENCRYPTION)) {
              return;
            }
            target.encrypt(stream, segment);
          }
        });
  }

  /** Leaves out the segment with the newest record, which {@code anchor} reads with no key. */
  private static List<SegmentName> toEncrypt(Path stream) throws IOException {
    List<SegmentName> segments = StreamFiles.segments(stream);
    List<SegmentName> due = new ArrayList<>();
    for (int i = 0; i + 1 < segments.size(); i++) {
      SegmentName segment = segments.get(i);
      SegmentName next = segments.get(i + 1);
      if (segment.form() != SegmentName.Form.ENCRYPTED
          && (i + 2 < segments.size() || Files.size(stream.resolve(next.fileName())) > 0)) {
        due.add(segment);
      }
    }
    return due;
  }

  private void failed(Path stream, IOException cause) {
    errors.incrementAndGet();
    if (told.add(StreamFiles.name(stream))) {
      target.warn(
          "cannot prune or encrypt "
              + stream
              + " ("
              + Faults.describe(cause)
              + "); trying again later");
    }
  }
}
