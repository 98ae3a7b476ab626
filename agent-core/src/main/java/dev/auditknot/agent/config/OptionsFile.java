package dev.auditknot.agent.config;

import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;

/**
 * Parses the options file. {@code Properties} would not do: it keeps neither order nor line
 * numbers, and silently eats the backslashes of a Windows path.
 */
final class OptionsFile {
  /** What {@code Properties.store} puts a backslash before. */
  private static final String ESCAPED = "\\:=#! ";

  private OptionsFile() {}

  static List<Setting> parse(String fileName, String text) {
    String[] lines = text.replace("\r\n", "\n").replace('\r', '\n').split("\n", -1);
    List<Setting> settings = new ArrayList<>();
    String before = "";
    int next = 0;
    while (next < lines.length) {
      String line = Syntax.trim(lines[next++]);
      if (line.isEmpty() || isComment(line)) {
        continue;
      }
      String origin = fileName + " line " + next;
      OtherFormats.refuse(origin, before, lines[next - 1]);
      before = lines[next - 1];
      StringBuilder whole = new StringBuilder(line);
      while (continues(whole)) {
        whole.setLength(whole.length() - 1);
        while (next < lines.length && isComment(Syntax.trim(lines[next]))) {
          next++;
        }
        whole.append(next < lines.length ? Syntax.trim(lines[next++]) : "");
      }
      settings.add(setting(origin, whole.toString()));
    }
    return settings;
  }

  private static boolean isComment(String line) {
    return line.startsWith("#") || line.startsWith("!");
  }

  /** After anything but a space or a separator, a final backslash ends a Windows path. */
  private static boolean continues(StringBuilder line) {
    int last = line.length() - 1;
    return last > 0 && line.charAt(last) == '\\' && " \t,=".indexOf(line.charAt(last - 1)) >= 0;
  }

  private static Setting setting(String origin, String line) {
    if (line.indexOf('\0') >= 0) {
      throw new OptionException(origin, "this is not text; save the file as UTF-8");
    }
    int separator = Syntax.find(line, 0, "=:");
    int end = separator >= 0 ? separator : Syntax.find(line, 0, " \t");
    if (end < 0) {
      throw new OptionException(
          origin, Key.quoteIfName(line) + " has no value; write NAME = VALUE");
    }
    String value = line.substring(end + 1);
    String name = unescape(Syntax.unquote(line.substring(0, end)));
    return new Setting(
        Source.FILE, origin, name, unescape(Syntax.unquote(withoutComment(origin, value))));
  }

  private static String withoutComment(String origin, String spaced) {
    String value = ' ' + Syntax.trim(spaced) + ' ';
    int quoted = Syntax.closingQuote(value.substring(1)) + 1;
    for (int i = value.indexOf('#', quoted); i >= 0; i = value.indexOf('#', i + 1)) {
      if (Syntax.isSpace(value.charAt(i - 1))) {
        if (!Syntax.isSpace(value.charAt(i + 1))) {
          throw new OptionException(
              origin, "put a space after # if it begins a comment, or quotes around the value");
        }
        return value.substring(0, i);
      }
    }
    return value;
  }

  /** Undoes the escapes only if every backslash begins one; otherwise this is a Windows path. */
  private static String unescape(String text) {
    StringBuilder plain = new StringBuilder(text.length());
    int i = 0;
    while (i < text.length()) {
      char c = text.charAt(i++);
      if (c != '\\') {
        plain.append(c);
      } else if (i < text.length() && ESCAPED.indexOf(text.charAt(i)) >= 0) {
        plain.append(text.charAt(i++));
      } else if (isUnicodeEscape(text, i)) {
        plain.append((char) HexFormat.fromHexDigits(text, i + 1, i + 5));
        i += 5;
      } else {
        return text;
      }
    }
    return plain.toString();
  }

  private static boolean isUnicodeEscape(String text, int at) {
    boolean escape = at + 5 <= text.length() && text.charAt(at) == 'u';
    for (int i = at + 1; escape && i < at + 5; i++) {
      escape = HexFormat.isHexDigit(text.charAt(i));
    }
    return escape;
  }
}
