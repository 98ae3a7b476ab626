package dev.auditknot.trail.verify;

import dev.auditknot.trail.read.parallel.Damaged;
import dev.auditknot.trail.read.parallel.Input;
import dev.auditknot.trail.read.parallel.Pipeline;
import dev.auditknot.trail.read.parallel.Run;
import dev.auditknot.trail.read.parallel.Scanned;
import java.io.Closeable;
import java.io.IOException;
import java.util.List;

/**
 * Gives the runs of some files in order, each with its place. A line that is no record is a break.
 */
final class RunReader implements Closeable {
  private final Pipeline pipeline;

  /** Takes runs with the place before their block's first line. */
  interface Visitor {
    void visit(Run run, Place block) throws BrokenException, IOException;

    /** Only a loose file has such lines. They come after the runs of their block. */
    default void damaged(Damaged line, Place block) throws IOException {}
  }

  /** What was in a file besides its records. */
  record Rest(long lines, long skipped, Scanned.End end) {}

  /** The inputs stay the caller's to close, after this. */
  RunReader(List<Input> inputs, Job job) {
    pipeline = new Pipeline(inputs, job.workers(), job::newScanner, job.options().onBytesRead);
  }

  /** Goes through the next file, which the caller names. */
  Rest read(Input input, Visitor visitor) throws BrokenException, IOException {
    long linesBefore = 0;
    long skipped = 0;
    Scanned scanned = pipeline.next();
    for (; scanned instanceof Scanned.Lines block; scanned = pipeline.next()) {
      Place place = new Place(input.file(), linesBefore);
      for (Run run : block.runs()) {
        visitor.visit(run, place);
      }
      if (block.fault() != null) {
        String reason = String.valueOf(block.fault().getMessage());
        throw place.plus(block.lines()).broken(Break.Kind.RECORD, 0, reason);
      }
      for (Damaged line : block.damaged()) {
        visitor.damaged(line, place);
      }
      skipped += block.skipped();
      linesBefore += block.lines();
    }
    return new Rest(linesBefore, skipped, (Scanned.End) scanned);
  }

  @Override
  public void close() throws IOException {
    pipeline.close();
  }
}
