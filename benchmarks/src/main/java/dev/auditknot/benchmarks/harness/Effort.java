package dev.auditknot.benchmarks.harness;

/** How long to measure. */
public enum Effort {
  /** Shows that everything runs; the JIT has no time to warm up, so the figures mean little. */
  QUICK,
  FULL;

  /** Each round measures every contender once, so that a slow minute weighs on all alike. */
  public int rounds() {
    return pick(1, 3);
  }

  public int pick(int quick, int full) {
    return this == QUICK ? quick : full;
  }
}
