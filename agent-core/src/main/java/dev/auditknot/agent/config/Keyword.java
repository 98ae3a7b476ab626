package dev.auditknot.agent.config;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** One of a few constants, named in any letter case. */
public record Keyword<T>(List<T> choices) implements ValueType<T> {
  public static <E extends Enum<E>> Keyword<E> of(E[] constants) {
    return new Keyword<>(List.of(constants));
  }

  @Override
  public T parse(String text) {
    List<String> words = words();
    int found = words.indexOf(text.toLowerCase(Locale.ROOT));
    if (found < 0) {
      throw new IllegalArgumentException(
          "use one of " + String.join(", ", words) + Spelling.hint(text, words));
    }
    return choices.get(found);
  }

  @Override
  public String canonical(T value) {
    return String.valueOf(value).toLowerCase(Locale.ROOT);
  }

  @Override
  public String form() {
    return '`' + String.join("`, `", words()) + '`';
  }

  private List<String> words() {
    List<String> words = new ArrayList<>();
    for (T choice : choices) {
      words.add(canonical(choice));
    }
    return words;
  }
}
