package dev.auditknot.agent.forward;

import dev.auditknot.agent.metrics.Metric;
import dev.auditknot.agent.metrics.Samples;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** The running forwarders of one process. */
final class Forwarders {
  static final Duration AT_EXIT = Duration.ofSeconds(5);

  private final List<Forwarder> all = new ArrayList<>();

  Forwarders(List<Route> routes, Origin origin) {
    for (Route route : routes) {
      all.add(new Forwarder(route, origin));
    }
    all.forEach(Forwarder::start);
  }

  /** The limit is for all forwarders together. Returns whether everything was sent. */
  boolean finish(Duration limit) throws InterruptedException {
    long until = System.nanoTime() + limit.toNanos();
    all.forEach(forwarder -> forwarder.finish(limit));
    boolean complete = true;
    for (Forwarder forwarder : all) {
      complete &= forwarder.awaitEnd(until - System.nanoTime());
    }
    return complete;
  }

  long lag() {
    return all.stream().mapToLong(Forwarder::lag).max().orElse(0);
  }

  Map<String, Long> counters() {
    return Map.of(
        "forward.lag", lag(),
        "forward.errors", all.stream().mapToLong(one -> one.health.errors.get()).sum(),
        "forward.rejected", all.stream().mapToLong(one -> one.health.rejected.get()).sum());
  }

  void measure(Samples samples) {
    for (Forwarder forwarder : all) {
      samples.add(Metric.FORWARD_LAG, forwarder.name(), forwarder.lag());
      samples.add(Metric.FORWARD_ERRORS, forwarder.name(), forwarder.health.errors.get());
      samples.add(Metric.FORWARD_REJECTED, forwarder.name(), forwarder.health.rejected.get());
    }
  }

  List<String> failing() {
    return all.stream().filter(Forwarder::isFailing).map(Forwarder::name).toList();
  }
}
