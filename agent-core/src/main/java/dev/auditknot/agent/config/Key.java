package dev.auditknot.agent.config;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** An option, with what the user put in its brackets and in place of {@code NAME}. */
record Key(Option<?> option, String index, String name) {
  private static final String NAME = "NAME";

  /** The row of the table that a setting names, in any letter case. */
  static Optional<Key> find(Source source, String written) {
    for (Option<?> option : Section.allOptions()) {
      Key key = match(option, source, written);
      if (key != null) {
        return Optional.of(key);
      }
    }
    return Optional.empty();
  }

  static Key of(Setting setting) {
    Optional<Key> found = find(setting.source(), setting.name());
    if (found.isEmpty()) {
      throw unknown(setting);
    }
    Key key = found.get();
    if (key.option.isIndexed() && key.index.isEmpty()) {
      throw setting.wrong("the brackets are empty; the form is " + key.option);
    }
    return key;
  }

  /** For a message. Text that is like no option's name may be a token that has strayed. */
  static String quoteIfName(String text) {
    List<String> names = new ArrayList<>();
    for (Option<?> option : Section.allOptions()) {
      names.add(option.name);
    }
    boolean likeName = text.indexOf('[') > 0 || Spelling.nearest(text, names).isPresent();
    return likeName ? OptionException.quote(text) : "text that is no option's name";
  }

  /** The name as the table spells it. */
  @Override
  public String toString() {
    return spell(Source.FILE);
  }

  private String spell(Source source) {
    String form = option.name;
    if (!option.isIndexed()) {
      return source.prefix + source.spell(form);
    }
    String head = source.spell(form.substring(0, form.indexOf('[')));
    return source.prefix + head + '[' + index + ']' + source.spell(tail(option)) + name;
  }

  private static @Nullable Key match(Option<?> option, Source source, String written) {
    if (!option.isIndexed()) {
      return written.equalsIgnoreCase(source.spell(option.name)) ? new Key(option, "", "") : null;
    }
    int open = option.name.indexOf('[') + 1;
    int close = written.lastIndexOf(']');
    String tail = source.spell(tail(option));
    if (close < open
        || !written.regionMatches(true, 0, option.name, 0, open)
        || !written.regionMatches(true, close + 1, tail, 0, tail.length())) {
      return null;
    }
    String name = written.substring(close + 1 + tail.length());
    return name.isEmpty() == option.name.endsWith(NAME)
        ? null
        : new Key(option, Syntax.compact(written.substring(open, close)), name);
  }

  /** What follows the brackets, less a final {@code NAME}. */
  private static String tail(Option<?> option) {
    return option.name.substring(option.name.indexOf(']') + 1).replace(NAME, "");
  }

  private static OptionException unknown(Setting setting) {
    String written = setting.source().prefix + setting.name();
    int open = written.indexOf('[');
    int close = written.lastIndexOf(']');
    if (open >= 0 && close < open) {
      return setting.wrong(OptionException.quote(written) + " lacks a closing ]");
    }
    // The user's index is no part of the misspelling, so it is left out of the comparison.
    String index = open < 0 ? "" : written.substring(open + 1, close);
    String shape = open < 0 ? written : written.substring(0, open + 1) + written.substring(close);
    String name = open < 0 ? "" : ownName(written.substring(close + 1));
    Map<String, String> spellings = new LinkedHashMap<>();
    for (Option<?> option : Section.allOptions()) {
      String own = option.name.endsWith(NAME) ? name : "";
      String shown = option.name.endsWith(NAME) && name.isEmpty() ? NAME : own;
      spellings.put(
          new Key(option, "", own).spell(setting.source()),
          new Key(option, index.isEmpty() ? "..." : index, shown).spell(setting.source()));
    }
    String nearest = requireNonNull(spellings.get(Spelling.closest(shape, spellings.keySet())));
    String advice =
        Spelling.nearest(shape, spellings.keySet()).isPresent()
            ? "did you mean " + OptionException.quote(nearest) + "?"
            : "the nearest is " + OptionException.quote(nearest) + ", and docs/options.md has all";
    return setting.wrong("unknown option " + OptionException.quote(written) + "; " + advice);
  }

  /** What was meant for {@code NAME} in a tail such as {@code .details.sql}. */
  private static String ownName(String tail) {
    int dot = tail.indexOf('.', 1);
    return dot < 0 ? "" : tail.substring(dot + 1);
  }
}
