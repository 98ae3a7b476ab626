package dev.auditknot.benchmarks.harness;

/** What the ratio of Auditknot's figure to another must be. */
public record Target(double least, double most) {
  /** For a figure that is only reported. */
  public static final Target NONE = new Target(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);

  public static Target atLeast(double ratio) {
    return new Target(ratio, NONE.most);
  }

  public static Target atMost(double ratio) {
    return new Target(NONE.least, ratio);
  }

  boolean isMetBy(double ratio) {
    return ratio >= least && ratio <= most;
  }

  String describe() {
    return least > 0 ? "at least " + least : "at most " + most;
  }
}
