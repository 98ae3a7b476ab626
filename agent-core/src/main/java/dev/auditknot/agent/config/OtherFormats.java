package dev.auditknot.agent.config;

import java.util.regex.Pattern;

/** Knows the formats that people take an options file to be in, so that the error can say so. */
final class OtherFormats {
  private static final Pattern YAML =
      Pattern.compile(
          // A document's start, an item of a list, or a value that is a list, a map or a block.
          "---(\\s.*)?|%YAML.*|-\\s.*"
              + "|[^=:]++:\\s++(\\[[^:\\]]*]|\\[\\s*[\"'].*]|\\{[^:]*+:.*}|[|>][+-]?)(\\s+#.*)?");

  private static final Pattern YAML_PARENT = Pattern.compile("[^=:]++:(\\s+#.*)?");
  private static final Pattern YAML_CHILD = Pattern.compile("[^=:]++:(\\s.*)?");
  private static final Pattern SECTION = Pattern.compile("\\[.*]");

  private OtherFormats() {}

  /**
   * Throws if the line belongs to another format. Lines of {@code NAME: VALUE} alone are options.
   *
   * @param before the setting before it, or the empty text; both with their indentation
   */
  static void refuse(String origin, String before, String line) {
    String text = Syntax.trim(line);
    String format;
    if (isNested(before, line) || (!text.startsWith("{") && YAML.matcher(text).matches())) {
      format = "YAML";
    } else if (text.startsWith("{")) {
      format = "JSON";
    } else if (text.startsWith("<")) {
      format = "XML";
    } else if (SECTION.matcher(text).matches()) {
      format = "a section of an INI or TOML file";
    } else {
      return;
    }
    throw new OptionException(
        origin,
        "this looks like "
            + format
            + ", and the config file is a properties file; write each option on one line under its"
            + " whole name, with commas in a list, as in: rotate.size = 64MB");
  }

  private static boolean isNested(String before, String line) {
    return indentation(line) > indentation(before)
        && YAML_PARENT.matcher(Syntax.trim(before)).matches()
        && YAML_CHILD.matcher(Syntax.trim(line)).matches();
  }

  private static int indentation(String line) {
    return line.length() - line.stripLeading().length();
  }
}
