package dev.auditknot.agent.integration;

import static java.util.Objects.requireNonNull;

import dev.auditknot.agent.config.Options;
import dev.auditknot.agent.event.EventQueue;
import dev.auditknot.agent.index.FrameworkIndex;
import dev.auditknot.agent.index.FrameworkIndex.Kind;
import dev.auditknot.agent.process.Daemons;
import dev.auditknot.agent.warn.Warnings;
import dev.auditknot.trail.format.SystemAction;
import dev.auditknot.trail.format.SystemRecord;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Says what the agent cannot see on the application's stack: one warning and one record for each
 * thing. A topic, such as requests, is missed where a class of an uncovered stack loads, or where
 * an option asks for it and no class of a covered stack does.
 */
public final class Coverage {
  private static final String NONE = "-";

  /** An application that has loaded no server by now is not going to. */
  private static final long PATIENCE_MILLIS = 300_000;

  private final Map<String, List<String>> uncovered = FrameworkIndex.all(Kind.UNCOVERED);
  private final Map<String, List<String>> covered = FrameworkIndex.all(Kind.COVERED);
  private final Options options;
  private final EventQueue queue;
  private final Warnings warnings;

  /** This object's monitor guards these. */
  private final Set<String> loaded = new HashSet<>();

  private final Set<String> settledTopics = new HashSet<>();
  private final Set<String> told = new HashSet<>();

  public Coverage(Options options, EventQueue queue, Warnings warnings) {
    this.options = options;
    this.queue = queue;
    this.warnings = warnings;
  }

  /** Has {@link #reportIdleOptions} run after a while, for a JVM that never exits in order. */
  public void start() {
    if (!idleTopics().isEmpty()) {
      Daemons.create(
              "auditknot-coverage",
              () -> {
                try {
                  Thread.sleep(PATIENCE_MILLIS);
                  reportIdleOptions();
                } catch (InterruptedException e) {
                  Thread.currentThread().interrupt();
                }
              })
          .start();
    }
  }

  /** Notes a class as it loads. For nearly all it loads no class itself. */
  public void notice(String internalName) {
    List<String> topics = covered.get(internalName);
    List<String> gaps = uncovered.get(internalName);
    if (topics != null) {
      synchronized (this) {
        loaded.add(internalName);
        settledTopics.addAll(topics);
      }
    }
    if (gaps != null) {
      for (String gap : gaps) {
        String[] words = gap.split(" ", 3);
        String[] remedies = words[1].split(",", 2);
        if (!hasLoadedAny(remedies[0].replace('.', '/'))
            && !(remedies.length > 1 && options.isAnyOn(remedies[1]))) {
          report(words[0], words[2], "the agent does not cover " + words[2]);
        }
      }
    }
  }

  /** Tells of each option for which the application has loaded nothing that the agent covers. */
  public void reportIdleOptions() {
    for (String topic : idleTopics()) {
      report(topic, "unknown", "the application has loaded no stack that the agent covers");
    }
  }

  private synchronized boolean hasLoadedAny(String internalNames) {
    boolean any = false;
    for (String name : internalNames.split("\\|", 0)) {
      any |= loaded.contains(name);
    }
    return any;
  }

  private synchronized List<String> idleTopics() {
    List<String> idle = new ArrayList<>();
    for (String topic : FrameworkIndex.names(Kind.TOPIC)) {
      String option = describe(topic)[0];
      if (!settledTopics.contains(topic)
          && !option.equals(NONE)
          && options.isOn(option)
          && (!FrameworkIndex.has(Kind.OPTIONAL_TOPIC, topic) || options.isGiven(option))) {
        idle.add(topic);
      }
    }
    return idle;
  }

  private void report(String topic, String stack, String reason) {
    String[] words = describe(topic);
    boolean hasOption = !words[0].equals(NONE);
    synchronized (this) {
      if ((hasOption && !options.isOn(words[0])) || !told.add(topic + " " + stack)) {
        return;
      }
      settledTopics.add(topic);
    }
    warnings.once(
        (hasOption ? words[0] + " cannot take effect, because " : "")
            + reason
            + ". Not seen: "
            + words[1]
            + ". docs/frameworks.md has what is covered");
    Map<String, Object> detail = new LinkedHashMap<>();
    detail.put("topic", topic);
    detail.put("stack", stack);
    if (hasOption) {
      detail.put("option", words[0]);
    }
    detail.put("not_seen", words[1]);
    queue.note(new SystemRecord(SystemAction.COVERAGE, System.currentTimeMillis(), false, detail));
  }

  /** The topic's option, and what is not seen. */
  private static String[] describe(String topic) {
    return requireNonNull(FrameworkIndex.value(Kind.TOPIC, topic)).split(" ", 2);
  }
}
