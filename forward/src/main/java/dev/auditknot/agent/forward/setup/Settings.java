package dev.auditknot.agent.forward.setup;

import static java.util.Objects.requireNonNull;

import dev.auditknot.agent.config.Entry;
import dev.auditknot.agent.config.ForwardOptions;
import dev.auditknot.agent.config.OptionException;
import dev.auditknot.agent.config.TextFile;
import dev.auditknot.sink.SinkSettings;
import dev.auditknot.trail.write.Faults;
import java.io.IOException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;

/**
 * One forwarder's options. Files and variables are read on each use, so a secret can be replaced.
 */
public final class Settings implements SinkSettings {
  private static final Set<String> COMMON =
      Set.of("type", "batch.size", "batch.interval", "timeout");
  private static final Pattern SECRET_NAME =
      Pattern.compile("(?i)pass|secret|token|key$|jaas|auth|credential");

  private final String name;
  private final Map<String, Entry<?>> entries;
  private final Secrets secrets = new Secrets();

  public Settings(String name, Map<String, Entry<?>> entries) {
    this.name = name;
    this.entries = entries;
    if (!name.matches("[a-z0-9_][a-z0-9_.-]{0,63}")) {
      throw new OptionException(
          anyOrigin(),
          "a forwarder's name, as in forward[siem], has up to 64 letters, digits, dots, dashes and underscores");
    }
    get("url").ifPresent(secrets::addPartsOf);
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public Optional<String> get(String key) {
    if (key.equals("token")) {
      return entries.keySet().stream()
          .filter(one -> one.startsWith("token-"))
          .findFirst()
          .map(this::secret);
    }
    return Optional.ofNullable(entries.get(key))
        .map(
            entry ->
                entry.value() instanceof Enum<?> word
                    ? word.name().toLowerCase(Locale.ROOT)
                    : String.valueOf(entry.value()));
  }

  /** For a sink that speaks HTTP, these are the headers. */
  @Override
  public Map<String, String> properties() {
    Map<String, String> properties = new TreeMap<>();
    for (String key : entries.keySet()) {
      String own = requireNonNull(entries.get(key)).name();
      if (key.startsWith("secret-")) {
        properties.put(own, secret(key));
      } else if (!own.isEmpty()) {
        String value = get(key).orElseThrow();
        boolean secret = key.startsWith("header.") || SECRET_NAME.matcher(own).find();
        properties.putIfAbsent(own, secret ? secrets.add(value) : value);
      }
    }
    return properties;
  }

  @Override
  public Duration timeout() {
    return value("timeout", Duration.class, Duration.ofSeconds(30));
  }

  public Duration batchInterval() {
    return value("batch.interval", Duration.class, Duration.ofMillis(500));
  }

  public int batchSize() {
    return value("batch.size", Integer.class, 2000);
  }

  /** The default is syslog-ng's. */
  public long maxFrameBytes() {
    return value("max-frame", Long.class, 65_536L);
  }

  public ForwardOptions.Schema schema() {
    return value("format", ForwardOptions.Schema.class, ForwardOptions.Schema.NATIVE);
  }

  public Secrets secrets() {
    return secrets;
  }

  public String require(String key) {
    return get(key)
        .filter(value -> !value.isEmpty())
        .orElseThrow(() -> wrong(key.equals("token") ? "token-file" : key, "is missing"));
  }

  /** The text of the file that the option names, in whichever encoding it was saved. */
  public String text(String key) {
    Path file = Path.of(require(key));
    try {
      return TextFile.read(file);
    } catch (NoSuchFileException e) {
      // The name is not shown: it may be the secret itself, typed in the wrong place.
      throw wrong(
          key, "names no such file; the working directory is " + Path.of("").toAbsolutePath());
    } catch (IOException e) {
      throw wrong(
          key, "cannot be read (" + Faults.describe(e).replace(file.toString(), "its file") + ")");
    }
  }

  /** Refuses an option that the sink does not read, and a secret that is not there. */
  public void check(Set<String> keys) {
    for (String key : entries.keySet()) {
      boolean read =
          key.startsWith("secret-")
              ? keys.contains("property") || keys.contains("header")
              : keys.contains(key.replaceFirst("(?s)(?<=^token)-.*|\\..*", ""));
      if (!read
          && !COMMON.contains(key)
          && !(key.equals("format") && schema() == ForwardOptions.Schema.NATIVE)) {
        throw wrong(key, "has no effect with type=" + require("type") + "; remove it");
      }
    }
    if (entries.containsKey("token-file") && entries.containsKey("token-env")) {
      throw wrong("token-env", "and token-file are both given; remove one");
    }
    get("token");
    properties();
  }

  /** The problem follows the option's name, and must not quote a secret. */
  public OptionException wrong(String key, String problem) {
    Entry<?> entry = entries.get(key);
    return new OptionException(
        entry == null ? anyOrigin() : entry.origin(), this + "." + key + " " + problem);
  }

  /** The same for a problem that is not known to lie in one option. */
  public OptionException wrong(String problem) {
    return new OptionException(anyOrigin(), this + ": " + problem);
  }

  @Override
  public String toString() {
    return "forward[" + name + "]";
  }

  private String secret(String key) {
    boolean inFile = key.startsWith("token-file") || key.startsWith("secret-file");
    String value = inFile ? text(key) : System.getenv(require(key));
    if (value == null || value.isBlank()) {
      // What was given for a variable's name is not shown: it may be the secret itself.
      throw wrong(
          key, inFile ? "names an empty file" : "must name an environment variable that is set");
    }
    return secrets.add(value.strip());
  }

  private <T> T value(String key, Class<T> type, T otherwise) {
    Entry<?> entry = entries.get(key);
    return entry == null ? otherwise : type.cast(entry.value());
  }

  private String anyOrigin() {
    return entries.values().iterator().next().origin();
  }
}
