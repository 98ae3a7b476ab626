package dev.auditknot.trail.read;

import java.io.IOException;

/**
 * Takes records from a verification as it goes. The defaults take none, and skip nothing. Until
 * {@link #beginLastStream}, several threads may each be reading a stream of their own.
 */
public interface Tap {
  /** For a verification alone. */
  Tap NONE = new Tap() {};

  /** Asked on several threads, and before the record is known to chain. */
  default boolean matches(RecordScanner record) {
    return false;
  }

  /** Whether {@link #needs} can ever be false. */
  default boolean skips() {
    return false;
  }

  /** Whether the segment that this record closes, within these times, has to be read. */
  default boolean needs(RecordHead closing, long minMillis, long maxMillis) {
    return true;
  }

  /** Takes each match once, in its stream's order. */
  default void accept(Match match) throws IOException {}

  /** From now on all matches are of one stream, and all other streams have been read. */
  default void beginLastStream() {}

  /** Whether the rest of the stream may be left unread. */
  default boolean hasEnough(String stream) {
    return false;
  }

  /** Whether the stream, of which only the end was read, is to be read from further back. */
  default boolean needsEarlier(String stream) {
    return false;
  }

  /** The stream's matches will come again, from further back. */
  default void forget(String stream) {}
}
