package dev.auditknot.agent.config;

import dev.auditknot.trail.format.Controls;

/** A setting whose name and value are valid. */
record ValidSetting(Key key, Setting setting) {
  static ValidSetting of(Key key, Setting setting) {
    if (setting.text().startsWith("\"") && Syntax.closingQuote(setting.text()) < 0) {
      throw setting.wrong(key + ": the value lacks a closing quote");
    }
    try {
      key.option().type.parse(setting.text());
    } catch (IllegalArgumentException e) {
      throw setting.wrong(
          key + ": " + OptionException.quote(setting.text()) + " is not valid: " + e.getMessage());
    }
    return new ValidSetting(key, setting);
  }

  /** The line for {@link Options#canonicalText}. */
  String canonical() {
    return canonical(key.toString(), key.option().type, setting.text());
  }

  static <T> String canonical(String name, ValueType<T> type, String text) {
    // Backslashes are doubled first, so that no two values share a line.
    String line = name + '=' + type.canonical(type.parse(text));
    return Controls.visible(line.replace("\\", "\\\\"));
  }
}
