package dev.auditknot.agent.config;

/** A name and a value as the user wrote them, less the source's prefix and any quotes. */
record Setting(Source source, String origin, String name, String text) {
  OptionException wrong(String message) {
    return new OptionException(origin, message);
  }
}
