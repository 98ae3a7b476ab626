package dev.auditknot.trail.verify;

/** Carries a break from the rule that found it to the report. */
final class BrokenException extends Exception {
  private static final long serialVersionUID = 1;

  private final transient Break found;

  BrokenException(Break found) {
    super(found.reason(), null, false, false);
    this.found = found;
  }

  Break found() {
    return found;
  }
}
