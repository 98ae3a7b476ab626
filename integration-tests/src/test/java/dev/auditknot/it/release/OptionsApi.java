package dev.auditknot.it.release;

import dev.auditknot.it.support.Project;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The agent's options, from the page that OptionsPageTest holds equal to the agent's table. */
final class OptionsApi {
  private static final Pattern ROW =
      Pattern.compile("\\| `([^`]+)` \\| ([^|]+) \\| ?(?:`([^`]+)`)? \\| (.*) \\|");

  /** An option with an index has its default in its meaning. */
  private static final Pattern STATED_DEFAULT =
      Pattern.compile(
          "(?i)(?:by default (?:the )?`([^`]+)`|`?(?<=[`; ])(\\d\\w*|\\w+(?=`))`? by default)");

  private OptionsApi() {}

  static List<String> lines() throws IOException {
    List<String> lines = new ArrayList<>();
    for (String line : Files.readAllLines(Project.ROOT.resolve("docs/options.md"))) {
      Matcher row = ROW.matcher(line);
      if (row.matches()) {
        String option = "option " + row.group(1) + ": ";
        String form = row.group(2);
        for (String value : form.startsWith("`") ? form.split(", ") : new String[] {form}) {
          lines.add(option + "accepts " + value.replace("`", ""));
        }
        lines.add(
            option + (row.group(3) != null ? "default " + row.group(3) : stated(row.group(4))));
      }
    }
    return lines;
  }

  private static String stated(String meaning) {
    Matcher stated = STATED_DEFAULT.matcher(meaning);
    if (!stated.find()) {
      return "no default";
    }
    return "default " + (stated.group(1) != null ? stated.group(1) : stated.group(2));
  }
}
