package dev.auditknot.agent.cli.output;

import dev.auditknot.agent.cli.console.CommandException;
import dev.auditknot.agent.cli.console.Terminal;
import java.util.Locale;

/** The values of {@code --format}. */
public enum OutputFormat {
  TABLE,
  JSONL,
  CSV,
  ECS,
  OCSF;

  public static OutputFormat byDefault() {
    return Terminal.isOutput() ? TABLE : JSONL;
  }

  /** Refuses the schemas for an option that prints something other than records. */
  public void requireNoSchema(String option) {
    if (this == ECS || this == OCSF) {
      throw new CommandException(
          option + " prints table, jsonl or csv; " + this + " is for records");
    }
  }

  /** As help and shell completion show it. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
