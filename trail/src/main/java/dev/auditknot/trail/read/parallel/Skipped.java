package dev.auditknot.trail.read.parallel;

/**
 * The lines of a loose file that were passed over.
 *
 * @param suspects those of them that hold something like a record
 */
public record Skipped(long lines, long suspects, long firstSuspectLine) {
  public static final Skipped NONE = new Skipped(0, 0, 0);
  static final Skipped OTHER_OUTPUT = new Skipped(1, 0, 0);

  public static Skipped suspect(long line) {
    return new Skipped(1, 1, line);
  }

  public Skipped plus(Skipped more, long linesBefore) {
    long first = more.suspects == 0 ? Long.MAX_VALUE : linesBefore + more.firstSuspectLine;
    return new Skipped(
        lines + more.lines,
        suspects + more.suspects,
        suspects == 0 ? first : Math.min(first, firstSuspectLine));
  }
}
