package dev.auditknot.agent.cli.console;

import dev.auditknot.trail.format.Controls;
import java.io.PrintWriter;

/** What a command says beside its results. */
public final class Messages {
  private Messages() {}

  public static void say(PrintWriter err, String message) {
    err.println("auditknot: " + Controls.visible(message));
  }
}
