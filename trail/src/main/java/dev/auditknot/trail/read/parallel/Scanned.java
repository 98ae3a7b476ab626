package dev.auditknot.trail.read.parallel;

import dev.auditknot.trail.read.MalformedTrailException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a worker hands to the thread that joins the runs. */
public sealed interface Scanned {
  /** About how many bytes of heap this holds. */
  default long weight() {
    return 1024;
  }

  /**
   * A block of lines, numbered from its start.
   *
   * @param skipped how many lines of a loose file are no records
   * @param damaged those of them that look like one
   * @param fault what ends the file at the last of the {@code lines}
   */
  record Lines(
      List<Run> runs,
      int lines,
      int skipped,
      List<Damaged> damaged,
      @Nullable MalformedTrailException fault)
      implements Scanned {
    @Override
    public long weight() {
      return Scanned.super.weight()
          + 400L * damaged.size()
          + runs.stream().mapToLong(Run::weight).sum();
    }
  }

  /** The end of a file. */
  record End(long wholeBytes, int tailBytes) implements Scanned {}
}
