package dev.auditknot.agent.config;

/**
 * An option with any number of {@linkplain Entry entries}, such as {@code package[P].audit}. In its
 * name, the brackets and a final {@code NAME} stand for what the user chooses.
 *
 * @param <T> the type of each entry's value
 */
public final class IndexedOption<T> {
  final Option<T> row;

  IndexedOption(Option<T> row) {
    this.row = row;
  }

  @Override
  public String toString() {
    return row.name;
  }
}
