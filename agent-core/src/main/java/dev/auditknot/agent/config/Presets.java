package dev.auditknot.agent.config;

import dev.auditknot.agent.index.FrameworkIndex;
import dev.auditknot.agent.index.FrameworkIndex.Kind;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Named sets of defaults. A framework's folder adds to one with a line like {@code preset web
 * http.audit=mutating} in its names.txt.
 */
final class Presets {
  static final String NONE = "none";

  private Presets() {}

  static List<String> names() {
    List<String> names = new ArrayList<>(List.of(NONE));
    names.addAll(FrameworkIndex.names(Kind.PRESET));
    return names;
  }

  /** The value that the preset gives the option; null if it gives none. */
  static @Nullable String valueOf(String preset, Option<?> option) {
    for (String setting : FrameworkIndex.values(Kind.PRESET, preset)) {
      if (setting.startsWith(option.name) && setting.indexOf('=') == option.name.length()) {
        return setting.substring(option.name.length() + 1);
      }
    }
    return null;
  }

  /** Markdown for docs/options.md. */
  static String describe() {
    StringBuilder text = new StringBuilder("Other defaults, by one name.");
    for (String name : FrameworkIndex.names(Kind.PRESET)) {
      text.append(" `").append(name).append("` sets `");
      text.append(String.join("`, `", FrameworkIndex.values(Kind.PRESET, name))).append("`.");
    }
    return text.append(" Any option that you give wins.").toString();
  }
}
