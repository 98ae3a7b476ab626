package dev.auditknot.agent.cli;

/** What a command returns. */
final class ExitStatus {
  static final int FINE = 0;

  /** Only a finding about the trail gives this; no failure of ours does. */
  static final int BROKEN = 1;

  /** A wrong call, unreadable input, no trail found, or any other failure. */
  static final int UNUSABLE = 2;

  private ExitStatus() {}
}
