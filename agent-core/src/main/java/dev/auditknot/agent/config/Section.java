package dev.auditknot.agent.config;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** The options of one topic, in the order of docs/options.md. One class of constants fills it. */
final class Section {
  final String title;
  final List<Option<?>> options = new ArrayList<>();

  Section(String title) {
    this.title = title;
  }

  /** The table. A feature with options of its own adds its section here. */
  static List<Section> all() {
    return List.of(
        TrailOptions.SECTION,
        QueueOptions.SECTION,
        SelectionOptions.SECTION,
        CaptureOptions.SECTION,
        WebOptions.SECTION,
        ForwardOptions.SECTION);
  }

  static List<Option<?>> allOptions() {
    List<Option<?>> options = new ArrayList<>();
    for (Section section : all()) {
      options.addAll(section.options);
    }
    return options;
  }

  <T> Option<T> option(String name, ValueType<T> type, String defaultText, String description) {
    Option<T> option = new Option<>(name, type, defaultText, description);
    options.add(option);
    return option;
  }

  <T> Option<Optional<T>> optional(String name, ValueType<T> type, String description) {
    return option(name, new Types.OrNone<>(type), "", description);
  }

  <T> IndexedOption<T> indexed(String name, ValueType<T> type, String description) {
    return new IndexedOption<>(option(name, type, "", description));
  }
}
