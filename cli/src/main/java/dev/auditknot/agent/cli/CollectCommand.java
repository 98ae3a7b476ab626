package dev.auditknot.agent.cli;

import dev.auditknot.agent.cli.console.CommandException;
import dev.auditknot.agent.cli.console.ExitStatus;
import dev.auditknot.agent.cli.console.Messages;
import dev.auditknot.agent.cli.console.Termination;
import dev.auditknot.agent.cli.input.KeyFiles;
import dev.auditknot.agent.cli.kafka.CollectLoop;
import dev.auditknot.agent.cli.kafka.KafkaOptions;
import dev.auditknot.agent.cli.kafka.Topic;
import dev.auditknot.agent.cli.kafka.UpkeepOptions;
import dev.auditknot.agent.cli.kafka.UpkeepTimer;
import dev.auditknot.agent.config.ListenAddress;
import dev.auditknot.agent.metrics.Metric;
import dev.auditknot.agent.metrics.MetricsListener;
import dev.auditknot.agent.metrics.Samples;
import dev.auditknot.agent.warn.Warnings;
import dev.auditknot.trail.collect.Alarm;
import dev.auditknot.trail.collect.CollectSettings;
import dev.auditknot.trail.collect.Collector;
import dev.auditknot.trail.format.Controls;
import dev.auditknot.trail.write.CollectorLog;
import dev.auditknot.trail.write.LocalDisk;
import dev.auditknot.trail.write.Modes;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "collect",
    description = "Rebuilds a fleet's trails from Kafka, and raises an alarm on a fork or a hole.",
    sortOptions = false,
    footerHeading = "%nExample:%n",
    footer = {
      "  java -jar auditknot.jar collect fleet --plugins auditknot-kafka.jar \\",
      "      --url kafka.example.com:9092 --until-caught-up"
    })
@SuppressWarnings("NullAway.Init") // Picocli sets the fields.
final class CollectCommand implements Callable<Integer> {
  /** More threads than cores, as they mostly wait for syncs. */
  private static final int WORKERS = 16;

  private static final int DEFAULT_TIMEOUT_SECONDS = 120;

  private final Termination termination = new Termination();
  private final Map<Alarm.Kind, Long> alarms = new ConcurrentHashMap<>();

  @Spec private CommandSpec spec;

  @Parameters(paramLabel = "DIR", description = "The trail to collect into, shared by the group.")
  private Path directory;

  @Mixin private KafkaOptions kafka;

  @Option(
      names = "--identity",
      paramLabel = "PEM",
      description = "The public half of identity.key, which must vouch for each new stream.")
  private @Nullable Path identityFile;

  @Option(
      names = "--erasure-key",
      paramLabel = "PEM",
      description = "The public half of a key that may have erased records. Repeatable.")
  private List<Path> erasureKeyFiles = new ArrayList<>();

  @Option(names = "--group-read", description = "Let the files' group read them.")
  private boolean groupRead;

  @Mixin private UpkeepOptions upkeep;

  @Option(
      names = "--metrics-listen",
      paramLabel = "HOST:PORT",
      description = "Serve Prometheus metrics at /metrics, and /healthy.")
  private @Nullable String metricsAddress;

  @Option(
      names = "--until-caught-up",
      description = "Stop once the group has stored all that the topic held at the start.")
  private boolean untilCaughtUp;

  @Option(
      names = "--timeout",
      paramLabel = "SECONDS",
      description =
          "With --until-caught-up: give up after this long without progress. Default: 120.")
  private @Nullable Integer timeoutSeconds;

  @Override
  public Integer call() {
    if (timeoutSeconds != null && (!untilCaughtUp || timeoutSeconds < 1)) {
      throw new CommandException("--timeout goes with --until-caught-up, and takes 1 or more");
    }
    return termination.around(this::collect, spec.commandLine().getErr());
  }

  private int collect() throws IOException {
    ListenAddress listen = listenAddress();
    Warnings warnings = Warnings.onStandardError();
    CollectSettings settings =
        new CollectSettings(
            directory,
            groupRead ? Modes.GROUP_READ : Modes.OWNER_ONLY,
            new LocalDisk(Runnable::run),
            identityFile == null ? null : KeyFiles.identity(identityFile),
            this::alarm,
            this::note,
            upkeep.settings(),
            KeyFiles.erasureKeys(erasureKeyFiles));
    ExecutorService workers = Executors.newFixedThreadPool(WORKERS);
    try (Topic topic = kafka.open()) {
      Collector collector = new Collector(settings, workers);
      CollectorLog log = collector.log();
      UpkeepTimer timer = null;
      if (log != null) {
        print("Readers of this trail need: --collector " + log.id());
        timer = new UpkeepTimer(collector, upkeep, warnings, termination::isRequested);
      }
      CollectLoop loop =
          new CollectLoop(topic, kafka.url(), collector, timer, termination::isRequested);
      if (listen != null) {
        new MetricsListener(listen, directory, samples -> measure(loop, samples), warnings).start();
      }
      if (untilCaughtUp) {
        loop.untilCaughtUp(
            Duration.ofSeconds(
                Objects.requireNonNullElse(timeoutSeconds, DEFAULT_TIMEOUT_SECONDS)));
      } else {
        loop.untilStopped(this::note);
      }
      boolean keptUp = !untilCaughtUp || timer == null || timer.finish();
      List<String> waiting = collector.waitingStreams();
      waiting.forEach(
          stream -> print("WAITING stream " + stream + " has records that do not fit yet"));
      long raised = alarms.values().stream().mapToLong(Long::longValue).sum();
      print("Messages read: " + loop.messages() + ". Alarms: " + raised + ".");
      if (raised > 0 || !waiting.isEmpty()) {
        return ExitStatus.BROKEN;
      }
      return keptUp ? ExitStatus.FINE : ExitStatus.UNUSABLE;
    } finally {
      workers.shutdown();
    }
  }

  private @Nullable ListenAddress listenAddress() {
    try {
      return metricsAddress == null ? null : ListenAddress.parse(metricsAddress);
    } catch (IllegalArgumentException e) {
      throw new CommandException("--metrics-listen is not valid: " + e.getMessage(), e);
    }
  }

  private void measure(CollectLoop loop, Samples samples) {
    loop.measure(samples);
    for (Alarm.Kind kind : Alarm.Kind.values()) {
      samples.add(Metric.COLLECT_ALARMS, kind.label(), alarms.getOrDefault(kind, 0L));
    }
  }

  private void alarm(Alarm alarm) {
    alarms.merge(alarm.kind(), 1L, Long::sum);
    String stream = alarm.stream().isEmpty() ? "" : " in stream " + alarm.stream();
    String seq = alarm.seq() == 0 ? "" : " at seq " + alarm.seq();
    print("ALARM " + alarm.kind().label() + stream + seq + ": " + alarm.text());
  }

  private void print(String line) {
    PrintWriter out = spec.commandLine().getOut();
    out.println(Controls.visible(line));
    out.flush();
  }

  private void note(String text) {
    Messages.say(spec.commandLine().getErr(), text);
  }
}
