package dev.auditknot.agent.select;

import dev.auditknot.agent.config.OptionException;

/** A name, in which {@code *} stands for any run of characters. */
public record Glob(String text) {
  /** Other languages than Java put a dash in the names of some methods. */
  static Glob parse(String text, String origin) {
    boolean valid = !text.isEmpty();
    for (int i = 0; i < text.length(); i = text.offsetByCodePoints(i, 1)) {
      int c = text.codePointAt(i);
      valid &= c == '*' || c == '-' || Names.isNamePart(c);
    }
    if (!valid) {
      throw new OptionException(
          origin,
          OptionException.quote(text) + " is not a method's name; write one like transfer or get*");
    }
    return new Glob(text);
  }

  boolean isExact() {
    return text.indexOf('*') < 0;
  }

  /** How much of a name it spells out. */
  int literalLength() {
    return text.replace("*", "").length();
  }

  public boolean matches(String name) {
    int at = 0;
    int star = -1;
    int resume = 0;
    int i = 0;
    while (i < name.length()) {
      if (at < text.length() && text.charAt(at) == '*') {
        star = at++;
        resume = i;
      } else if (at < text.length() && text.charAt(at) == name.charAt(i)) {
        at++;
        i++;
      } else if (star >= 0) {
        at = star + 1;
        i = ++resume;
      } else {
        return false;
      }
    }
    while (at < text.length() && text.charAt(at) == '*') {
      at++;
    }
    return at == text.length();
  }
}
