package dev.auditknot.agent.select;

/** One rule as the user wrote it, and whether it has met any code. Any thread may mark it. */
public final class Rule {
  private final String text;
  private final String target;
  private final String origin;
  private volatile boolean matched;

  Rule(String text, String target, String origin) {
    this.text = text;
    this.target = target;
    this.origin = origin;
  }

  /** Such as {@code include=com.acme} or {@code method[com.acme.Bank#close]}. */
  public String text() {
    return text;
  }

  /** The package, class, method or annotation that it names. */
  public String target() {
    return target;
  }

  public String origin() {
    return origin;
  }

  boolean isMatched() {
    return matched;
  }

  void markMatched() {
    matched = true;
  }
}
