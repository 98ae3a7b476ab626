package dev.auditknot.agent.context.hook;

import dev.auditknot.agent.warn.Warnings;
import java.util.Objects;

/** Tells of what went wrong inside a framework, which must never reach the application. */
public record Mishaps(Warnings warnings) {
  /** Names only the class of the cause, for fear of secrets. */
  public void report(String source, Throwable fault) {
    Throwable cause = Objects.requireNonNullElse(fault.getCause(), fault);
    warnings.limited(
        source,
        "records may lack what "
            + source
            + " knows, since asking it failed: "
            + cause.getClass().getName());
  }
}
