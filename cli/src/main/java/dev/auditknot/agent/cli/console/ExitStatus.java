package dev.auditknot.agent.cli.console;

/** What a command returns. */
public final class ExitStatus {
  public static final int FINE = 0;

  /** Only a finding about the trail gives this; no failure of ours does. */
  public static final int BROKEN = 1;

  /** A wrong call, unreadable input, no trail found, or any other failure. */
  public static final int UNUSABLE = 2;

  private ExitStatus() {}
}
