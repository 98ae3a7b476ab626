package dev.auditknot.trail.write;

/** Follows the opening of a stream, which reads as much as a whole segment. */
public interface OpeningProgress {
  /** For one who waits as long as it takes. */
  OpeningProgress UNWATCHED =
      new OpeningProgress() {
        @Override
        public void stepped() {}

        @Override
        public boolean isOverdue() {
          return false;
        }
      };

  /** A small part of the work is done. */
  void stepped();

  /** Asked only while much is left to read. True begins a new stream instead. */
  boolean isOverdue();
}
