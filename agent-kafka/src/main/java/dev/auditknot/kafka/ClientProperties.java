package dev.auditknot.kafka;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;

/**
 * A user's client properties, between defaults that they may change and settings that they may not.
 * What is wrong with them is an IllegalArgumentException that repeats no value.
 */
final class ClientProperties {
  private static final String ORDER = "a stream must stay in one partition, in order";
  private static final String BYTES = "messages must be the lines as stored";

  private final ConfigDef known;
  private final Map<String, String> given = new TreeMap<>();
  private final Map<String, Object> all = new HashMap<>();

  private ClientProperties(String servers, Map<String, String> properties, ConfigDef known) {
    properties.forEach((name, value) -> given.put(name.strip(), value.strip()));
    for (String name : given.keySet()) {

      // Login handlers, engine factories and config providers bring names of their own.
      if (!known.names().contains(name) && !name.matches("(sasl|ssl|config\\.providers)(\\..+)?")) {
        throw new IllegalArgumentException(
            "Kafka's client has no property " + name + " for this use; check its spelling");
      }
    }
    this.known = known;
    all.putAll(
        Map.of("client.id", "auditknot", "metric.reporters", "", "enable.metrics.push", "false"));
    refuse("bootstrap.servers", "the brokers are given as the url");
    refuse("interceptor.classes", BYTES);
    refuse("security.providers", "it would change the whole JVM; list them in java.security");
    all.put("bootstrap.servers", servers(servers));
  }

  static Map<String, Object> ofProducer(
      String servers, Map<String, String> given, Duration timeout) {
    ClientProperties properties = new ClientProperties(servers, given, ProducerConfig.configDef());
    properties.fix(
        "acks", "a record counts as delivered only once the replicas have it", "all", "-1");
    properties.fix("enable.idempotence", ORDER, "true");
    // With more, a later request could land after an earlier one has failed.
    properties.fix("max.in.flight.requests.per.connection", ORDER, "1");
    properties.fix("partitioner.ignore.keys", ORDER, "false");
    properties.refuse("partitioner.class", ORDER);
    properties.refuse("transactional.id", "the cursor and the collector see to delivery");
    properties.fixType("serializer", ByteArraySerializer.class);
    int half = (int) Math.max(1, Math.min(timeout.toMillis(), Integer.MAX_VALUE) / 2);
    return properties.over(
        Map.of(
            // The JDK's own codec: the others load native code into the application.
            "compression.type",
            "gzip",
            "compression.gzip.level",
            1,
            "batch.size",
            512 * 1024,
            "buffer.memory",
            4 * 1024 * 1024,
            "linger.ms",
            Math.min(half, 100),
            "max.block.ms",
            half,
            "request.timeout.ms",
            half,
            "delivery.timeout.ms",
            2 * half));
  }

  static Map<String, Object> ofConsumer(String servers, String group, Map<String, String> given) {
    ClientProperties properties = new ClientProperties(servers, given, ConsumerConfig.configDef());
    properties.fix("enable.auto.commit", "offsets are committed only after the sync", "false");
    properties.fix("auto.offset.reset", "no record may be skipped", "earliest");
    properties.refuse("group.id", "the group is given as --group");
    properties.fixType("deserializer", ByteArrayDeserializer.class);
    return properties.over(
        Map.of(
            "group.id",
            group,
            "allow.auto.create.topics",
            false,
            "fetch.max.bytes",
            8 * 1024 * 1024));
  }

  static String topic(String name) {
    if (!name.matches("[A-Za-z0-9._-]{1,249}")) {
      throw new IllegalArgumentException(
          "a topic's name has 1 to 249 letters, digits, dots, hyphens and underscores");
    }
    return name;
  }

  private static String servers(String url) {
    List<String> servers = List.of(url.strip().split("\\s*,\\s*", -1));
    if (!servers.stream().allMatch(server -> server.matches("(\\[[^]]+]|[\\w.-]+):\\d{1,5}"))) {
      throw new IllegalArgumentException(
          "the url must name brokers as HOST:PORT, separated by commas, with no scheme; for TLS set the property security.protocol");
    }
    return String.join(",", servers);
  }

  private Map<String, Object> over(Map<String, Object> defaults) {
    given.forEach(this::checkValue);
    all.putAll(defaults);
    all.putAll(given);
    return all;
  }

  /** Classes and a config provider's variables are left to the client: they run the user's code. */
  private void checkValue(String name, String value) {
    ConfigDef.ConfigKey key = known.configKeys().get(name);
    if (key == null || key.type == ConfigDef.Type.CLASS || value.contains("${")) {
      return;
    }
    try {
      Object parsed = ConfigDef.parseType(name, value, key.type);
      if (key.validator != null) {
        key.validator.ensureValid(name, parsed);
      }
    } catch (ConfigException e) {
      String form = key.validator == null ? "" : ": " + key.validator;
      throw new IllegalArgumentException(
          "the property "
              + name
              + " must be of the type "
              + key.type.name().toLowerCase(Locale.ROOT)
              + form);
    }
  }

  private void fixType(String role, Class<?> type) {
    fix("key." + role, BYTES, type.getName());
    fix("value." + role, BYTES, type.getName());
  }

  private void fix(String name, String why, String... spellings) {
    String value = given.remove(name);
    if (value != null && Stream.of(spellings).noneMatch(value::equalsIgnoreCase)) {
      throw new IllegalArgumentException(
          "the property " + name + " must be " + spellings[0] + " or left out: " + why);
    }
    all.put(name, spellings[0]);
  }

  private void refuse(String name, String why) {
    if (given.containsKey(name)) {
      throw new IllegalArgumentException("the property " + name + " must be left out: " + why);
    }
  }
}
