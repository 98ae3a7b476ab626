package dev.auditknot.trail.write;

/** The two clocks: the wall clock dates records, and the steady one measures intervals. */
public interface Clocks {
  Clocks SYSTEM =
      new Clocks() {
        @Override
        public long millis() {
          return System.currentTimeMillis();
        }

        @Override
        public long nanos() {
          return System.nanoTime();
        }
      };

  /** Since the epoch; may step either way. */
  long millis();

  /** Since an arbitrary point; never steps. */
  long nanos();
}
