package dev.auditknot.agent.forward.receiver;

import dev.auditknot.agent.forward.setup.Settings;
import dev.auditknot.sink.Sink;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.ObjLongConsumer;

/** The types that need no plug-in. */
public final class BuiltIn {
  public static final List<String> TYPES =
      List.of("http", "splunk", "elasticsearch", "otlp", "syslog");

  private BuiltIn() {}

  /**
   * Checks the options, and touches no network. The sink stays usable after it is closed.
   *
   * @param unnamedRejections is told of records that a receiver rejects without saying which
   */
  public static Sink create(
      String type, Settings settings, ObjLongConsumer<String> unnamedRejections) {
    Set<String> keys = new HashSet<>(List.of("url", "format", "ca-file", "cert-file", "key-file"));
    if (type.equals("syslog")) {
      keys.add("max-frame");
      settings.check(keys);
      return new SyslogSink(settings);
    }
    if (ModuleLayer.boot().findModule("java.net.http").isEmpty()) {
      throw settings.wrong(
          "type", "needs the module java.net.http; add it with --add-modules, to java or to jlink");
    }
    keys.addAll(List.of("token", "user", "header"));
    if (type.equals("splunk") || type.equals("elasticsearch")) {
      keys.add("index");
    }
    settings.check(keys);
    return switch (type) {
      case "splunk" -> new SplunkSink(settings);
      case "elasticsearch" -> new ElasticSink(settings);
      case "otlp" -> new OtlpSink(settings, unnamedRejections);
      default -> new NdjsonSink(settings);
    };
  }
}
