package dev.auditknot.trail.collect;

import java.util.Locale;

/**
 * Something arrived, or was found, that a sound stream cannot explain.
 *
 * @param stream empty for garbage
 * @param seq 0 if it is about no one record
 */
public record Alarm(Kind kind, String stream, long seq, String text) {
  /** What was found. */
  public enum Kind {
    /** Two different records claim one place in a stream. */
    FORK,
    /** Records are missing. */
    HOLE,
    /** A record fits the chain, and fails the rules on keys and signatures. */
    SIGNATURE,
    /** A record from a part of the stream that is not here to compare it with. */
    LATE,
    /** A message that is no record. */
    GARBAGE,
    /** The collected files are not as a collector left them. */
    DAMAGE;

    public String label() {
      return name().toLowerCase(Locale.ROOT);
    }
  }
}
