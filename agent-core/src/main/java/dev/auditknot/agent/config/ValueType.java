package dev.auditknot.agent.config;

/** Reads one kind of value. These are classes because each lambda would cost start-up time. */
public interface ValueType<T> {
  /** Throws {@link IllegalArgumentException} with words that follow "is not valid: ". */
  T parse(String text);

  /** The one spelling that equal values share. */
  default String canonical(T value) {
    return String.valueOf(value);
  }

  /** What docs/options.md says may be written. */
  String form();
}
