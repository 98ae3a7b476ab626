package dev.auditknot.trail.read.parallel;

import dev.auditknot.trail.read.LineBlock;
import dev.auditknot.trail.read.MalformedTrailException;
import dev.auditknot.trail.read.RecordScanner;
import dev.auditknot.trail.read.Tap;
import dev.auditknot.trail.read.UnknownVersionException;

/** Condenses blocks of lines into runs. One per worker. */
public final class BlockScanner {
  /** Bounds the work on a line that is full of things that begin like a record. */
  private static final int MAX_TRIES = 16;

  private final RecordScanner record = new RecordScanner();
  private final RunBuilder runs;

  public BlockScanner(long[] sortedAnchoredSeqs, Tap tap) {
    runs = new RunBuilder(sortedAnchoredSeqs, tap);
  }

  /** In a segment every line is a record. */
  public Scanned.Lines segment(LineBlock block) {
    MalformedTrailException fault = null;
    try {
      while (block.next()) {
        add(block, block.start());
      }
    } catch (MalformedTrailException e) {
      fault = e;
    }
    return new Scanned.Lines(runs.finish(block), block.lineNumber(), Skipped.NONE, fault);
  }

  /** In a loose file a line may be other output, or have other output in front of its record. */
  public Scanned.Lines loose(LineBlock block) {
    Skipped skipped = Skipped.NONE;
    MalformedTrailException fault = null;
    try {
      while (block.next()) {
        int at = RecordScanner.find(block.bytes(), block.start(), block.start() + block.length());
        if (at < 0) {
          skipped = skipped.plus(Skipped.OTHER_OUTPUT, 0);
        } else if (!addFirstRecord(block, at)) {
          skipped = skipped.plus(Skipped.suspect(block.lineNumber()), 0);
        }
      }
    } catch (UnknownVersionException e) {
      fault = e;
    }
    return new Scanned.Lines(runs.finish(block), block.lineNumber(), skipped, fault);
  }

  private boolean addFirstRecord(LineBlock block, int from) throws UnknownVersionException {
    int at = from;
    for (int tries = 0; at >= 0 && tries < MAX_TRIES; tries++) {
      try {
        add(block, at);
        return true;
      } catch (MalformedTrailException e) {
        // Inside a line the version may be an application's text, which must not stop a check.
        if (e instanceof UnknownVersionException unknown && at == block.start()) {
          throw unknown;
        }
        at = RecordScanner.find(block.bytes(), at + 1, block.start() + block.length());
      }
    }
    return false;
  }

  private void add(LineBlock block, int start) throws MalformedTrailException {
    record.scan(block.bytes(), start, block.start() + block.length() - start);
    runs.add(record, block, start);
  }
}
