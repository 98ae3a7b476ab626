package dev.auditknot.agent.cli.output;

import java.util.Locale;

/** The values of {@code --format}. */
public enum OutputFormat {
  TABLE,
  JSONL,
  CSV,
  ECS,
  OCSF;

  /** As help and shell completion show it. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
