package dev.auditknot.agent.cli.kafka;

import dev.auditknot.agent.cli.console.CommandException;
import dev.auditknot.agent.config.TextFile;
import dev.auditknot.agent.forward.plugin.Plugins;
import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** How {@code collect} reaches its topic, as a mixin. No message repeats a property's value. */
@SuppressWarnings("NullAway.Init") // Picocli sets the fields.
public final class KafkaOptions {

  @Option(
      names = "--plugins",
      required = true,
      paramLabel = "JAR",
      description = "auditknot-kafka.jar, or a folder with it. Repeatable.")
  private List<Path> plugins;

  @Option(
      names = "--url",
      required = true,
      paramLabel = "HOST:PORT",
      description = "Brokers, separated by commas.")
  private String url;

  @Option(names = "--topic", paramLabel = "NAME", description = "Default: auditknot.")
  private String topic = "auditknot";

  @Option(
      names = "--group",
      paramLabel = "NAME",
      description = "The consumer group: one for each DIR. Default: auditknot-collect.")
  private String group = "auditknot-collect";

  @Option(
      names = "--properties",
      paramLabel = "FILE",
      description = "A file of properties for Kafka's consumer.")
  private @Nullable Path propertiesFile;

  @Option(
      names = "--property",
      paramLabel = "NAME=VALUE",
      description = "One such property. Repeatable.")
  private List<String> properties = new ArrayList<>();

  @Option(
      names = "--secret-file",
      paramLabel = "NAME=FILE",
      description = "A property whose value is in a file. Repeatable.")
  private List<String> secretFiles = new ArrayList<>();

  @Option(
      names = "--secret-env",
      paramLabel = "NAME=VAR",
      description = "A property whose value is in a variable. Repeatable.")
  private List<String> secretVariables = new ArrayList<>();

  public String url() {
    return url;
  }

  public Topic open() throws IOException {
    Map<String, String> all = new HashMap<>();
    if (propertiesFile != null) {
      all.putAll(load(propertiesFile));
    }
    all.putAll(pairs("--property", properties));
    pairs("--secret-file", secretFiles)
        .forEach((name, file) -> all.put(name, secretIn(name, file)));
    pairs("--secret-env", secretVariables)
        .forEach((name, variable) -> all.put(name, secretOf(name, variable)));
    return new Topic(Plugins.load(plugins), url, topic.strip(), group.strip(), all);
  }

  private static Map<String, String> load(Path file) throws IOException {
    Properties loaded = new Properties();
    try {
      loaded.load(new StringReader(TextFile.read(file)));
    } catch (IllegalArgumentException e) {
      throw new CommandException(file + " has a broken escape; write each backslash twice", e);
    }
    return loaded.stringPropertyNames().stream()
        .collect(Collectors.toMap(name -> name, loaded::getProperty));
  }

  private static Map<String, String> pairs(String option, List<String> given) {
    Map<String, String> pairs = new HashMap<>();
    for (String pair : given) {
      int equals = pair.indexOf('=');
      if (equals < 1) {
        throw new CommandException(option + " takes a property's name, then =, then the rest");
      }
      pairs.put(pair.substring(0, equals).strip(), pair.substring(equals + 1).strip());
    }
    return pairs;
  }

  /** The file is not named: it may be the secret itself, typed in the wrong place. */
  private static String secretIn(String name, String file) {
    try {
      return TextFile.read(Path.of(file));
    } catch (IOException | IllegalArgumentException e) {
      throw new CommandException(
          "--secret-file " + name + ": that is no readable file of up to 1MB", e);
    }
  }

  private static String secretOf(String name, String variable) {
    String value = System.getenv(variable);
    if (value == null || value.isBlank()) {
      throw new CommandException("--secret-env " + name + ": that variable is not set");
    }
    return value;
  }
}
