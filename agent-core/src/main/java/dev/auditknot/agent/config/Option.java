package dev.auditknot.agent.config;

/**
 * A row of the table of options.
 *
 * @param <T> the type of its value
 */
public final class Option<T> {
  final String name;
  final ValueType<T> type;

  /** As a user would write it; empty where there is none. */
  final String defaultText;

  /** Markdown for docs/options.md. */
  final String description;

  Option(String name, ValueType<T> type, String defaultText, String description) {
    this.name = name;
    this.type = type;
    this.defaultText = defaultText;
    this.description = description;
  }

  boolean isIndexed() {
    return name.indexOf('[') >= 0;
  }

  @Override
  public String toString() {
    return name;
  }
}
