package dev.auditknot.agent.cli.console;

/** Ends a command with exit status 2. The message names the cause and the fix. */
public final class CommandException extends RuntimeException {
  private static final long serialVersionUID = 1;

  public CommandException(String message) {
    super(message);
  }

  public CommandException(String message, Throwable cause) {
    super(message, cause);
  }
}
