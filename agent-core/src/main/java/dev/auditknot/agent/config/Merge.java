package dev.auditknot.agent.config;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Checks the settings of all sources, and keeps those that take effect. */
final class Merge {
  /** By the name as the table spells it, in the order given. */
  private final Map<String, ValidSetting> effective = new LinkedHashMap<>();

  private Merge() {}

  /** Takes the settings from the weakest source to the strongest. */
  static Map<String, ValidSetting> of(List<Setting> settings) {
    Merge merge = new Merge();
    for (Setting setting : settings) {
      merge.add(Key.of(setting), setting);
    }
    return merge.effective;
  }

  private void add(Key key, Setting setting) {
    if (key.option() == TrailOptions.CONFIG && setting.source() == Source.FILE) {
      throw setting.wrong("one config file cannot name another");
    }
    if (key.option() == SelectionOptions.INCLUDE.row) {
      include(key, setting);
      return;
    }
    ValidSetting given = ValidSetting.of(key, setting);
    ValidSetting before = effective.remove(key.toString());
    if (before != null
        && setting.source() == Source.FILE
        && !before.canonical().equals(given.canonical())) {
      throw setting.wrong(
          key + " has another value at " + before.setting().origin() + "; remove one of the two");
    }
    effective.put(key.toString(), given);
  }

  /** Includes add up across sources, so that a new one never silently ends the audit of another. */
  private void include(Key key, Setting list) {
    List<String> items = Types.LIST.parse(list.text());
    if (items.isEmpty()) {
      throw list.wrong("include needs a package, a class or Class#method");
    }
    for (String item : items) {
      Setting one = new Setting(list.source(), list.origin(), list.name(), Syntax.compact(item));
      effective.putIfAbsent(key + "=" + one.text(), ValidSetting.of(key, one));
    }
  }
}
