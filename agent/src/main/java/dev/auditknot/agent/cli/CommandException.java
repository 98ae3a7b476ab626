package dev.auditknot.agent.cli;

/** Ends a command with exit status 2. The message names the cause and the fix. */
final class CommandException extends RuntimeException {
  private static final long serialVersionUID = 1;

  CommandException(String message) {
    super(message);
  }

  CommandException(String message, Throwable cause) {
    super(message, cause);
  }
}
