package dev.auditknot.agent.config;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.Set;
import java.util.TreeMap;

/** Picks the options out of the environment or the system properties. */
final class Variables {
  /** What people set in a Dockerfile or a start script to find the jar. */
  private static final Set<String> INSTALLATION = Set.of("HOME", "JAR", "VERSION");

  private Variables() {}

  /** Neither source has an order of its own, so the settings come sorted by name. */
  static List<Setting> parse(Source source, Map<String, String> variables) {
    boolean environment = source == Source.ENVIRONMENT;
    Map<String, Setting> settings = new TreeMap<>();
    for (Map.Entry<String, String> variable : variables.entrySet()) {
      String written = variable.getKey();
      if (!written.regionMatches(true, 0, source.prefix, 0, source.prefix.length())) {
        continue;
      }
      String name = written.substring(source.prefix.length());
      String text = Syntax.unquote(variable.getValue());
      // Templates leave a variable empty to mean that it is not set.
      if (!environment || !(text.isEmpty() || isForeign(name))) {
        String origin = (environment ? "environment variable " : "system property ") + written;
        settings.put(written, new Setting(source, origin, name, text));
      }
    }
    return List.copyOf(settings.values());
  }

  static Map<String, String> systemProperties() {
    Properties properties = System.getProperties();
    Map<String, String> copy = new HashMap<>();
    for (String name : properties.stringPropertyNames()) {
      copy.put(name, properties.getProperty(name, ""));
    }
    return copy;
  }

  /**
   * Kubernetes sets the names with a host or port for a service called auditknot or auditknot-x.
   */
  private static boolean isForeign(String name) {
    String words = '_' + name + '_';
    boolean likely =
        INSTALLATION.contains(name) || words.endsWith("_SERVICE_HOST_") || words.contains("_PORT_");
    return likely && Key.find(Source.ENVIRONMENT, name).isEmpty();
  }
}
