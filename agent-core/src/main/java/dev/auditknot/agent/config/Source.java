package dev.auditknot.agent.config;

import java.util.Locale;

/** Where options come from. A later one wins. */
enum Source {
  FILE(""),
  ENVIRONMENT("AUDITKNOT_"),
  SYSTEM_PROPERTIES("auditknot."),
  ARGUMENTS("");

  /** What stands before an option's name. */
  final String prefix;

  Source(String prefix) {
    this.prefix = prefix;
  }

  /** A part of an option's name as this source spells it. */
  String spell(String part) {
    return this == ENVIRONMENT
        ? part.replace('.', '_').replace('-', '_').toUpperCase(Locale.ROOT)
        : part;
  }
}
