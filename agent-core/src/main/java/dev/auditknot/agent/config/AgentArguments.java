package dev.auditknot.agent.config;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Reads the text after {@code -javaagent:auditknot.jar=}. */
final class AgentArguments {
  private static final String ORIGIN = "agent arguments";

  private AgentArguments() {}

  /** Commas separate options; a piece with no equals sign continues the value before it. */
  static List<Setting> parse(String arguments) {
    List<Setting> settings = new ArrayList<>();
    String name = null;
    StringBuilder value = new StringBuilder();
    for (String piece : Syntax.splitAtCommas(Syntax.unquote(arguments))) {
      int equals = piece.indexOf('=');
      if (equals >= 0) {
        add(settings, name, value);
        name = Syntax.trim(piece.substring(0, equals));
        value = new StringBuilder(piece.substring(equals + 1));
      } else if (!Syntax.trim(piece).isEmpty()) {
        checkContinues(name, Syntax.trim(piece));
        value.append(',').append(piece);
      }
    }
    add(settings, name, value);
    return settings;
  }

  private static void add(List<Setting> settings, @Nullable String name, StringBuilder value) {
    if (name != null) {
      settings.add(new Setting(Source.ARGUMENTS, ORIGIN, name, Syntax.unquote(value.toString())));
    }
  }

  /** In {@code dir=audit,required} nobody means a directory named "audit,required". */
  private static void checkContinues(@Nullable String name, String piece) {
    if (name != null) {
      Optional<Key> before = Key.find(Source.ARGUMENTS, name);
      boolean inList = before.isPresent() && takesList(before.get().option());
      if (inList || Key.find(Source.ARGUMENTS, piece).isEmpty()) {
        return;
      }
    }
    String advice =
        piece.endsWith(".properties")
            ? "did you mean " + OptionException.quote("config=" + piece) + "?"
            : "write NAME=VALUE, like required=true";
    throw new OptionException(ORIGIN, Key.quoteIfName(piece) + " has no value; " + advice);
  }

  private static boolean takesList(Option<?> option) {
    return option.type instanceof Types.Items || option == SelectionOptions.INCLUDE.row;
  }
}
