package dev.auditknot.agent.capture;

import dev.auditknot.Delivery;
import dev.auditknot.Redaction;
import dev.auditknot.agent.config.Options;
import dev.auditknot.agent.event.Event;
import dev.auditknot.agent.event.EventQueue;
import dev.auditknot.agent.plan.Handling;
import dev.auditknot.agent.plan.MethodPlan;
import dev.auditknot.agent.plan.Role;
import dev.auditknot.agent.plan.ValuePath;
import dev.auditknot.agent.warn.Warnings;
import dev.auditknot.trail.format.JsonBuffer;
import dev.auditknot.trail.format.SystemRecord;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.LongFunction;

/** A queue that is a list, and the capture that fills it. */
final class ListQueue implements EventQueue {
  final List<Event> events = new ArrayList<>();
  final List<String> ways = new ArrayList<>();
  final Capture capture;
  boolean diskIsDead;

  ListQueue(String options) {
    Warnings warnings = new Warnings(line -> {}, System::nanoTime);
    capture = Capture.create(Options.load(options, Map.of(), Map.of()), this, warnings, null);
  }

  /**
   * A static method whose arguments are the actor, tenant and resource id, and then the details.
   */
  static MethodPlan plan(String action, Delivery delivery, Collection<String> detailNames) {
    Map<String, ValuePath> details = new LinkedHashMap<>();
    detailNames.forEach(
        name -> details.put(name, ValuePath.argument(3 + details.size(), Redaction.NONE)));
    List<String> parameters = Collections.nCopies(3 + details.size(), null);
    return new MethodPlan(
        "com.acme.Bank",
        "pay",
        "(" + "Ljava/lang/Object;".repeat(parameters.size()) + ")V",
        java.lang.reflect.Modifier.STATIC,
        parameters,
        List.of(),
        action,
        action,
        ValuePath.argument(0, null),
        ValuePath.argument(1, null),
        ValuePath.argument(2, null),
        details,
        delivery,
        Handling.PLAIN,
        new Role(Role.Kind.CODE, "pay", Set.of()));
  }

  static byte[] json(Event event) {
    JsonBuffer out = new JsonBuffer(1).ascii('{');
    event.writeFields(out);
    return out.ascii('}').toByteArray();
  }

  @Override
  public void submit(Event event) {
    add("submit", event);
  }

  @Override
  public void submitAndSync(Event event) {
    add("sync", event);
  }

  /**
   * A dead disk comes back after the caller has given up, and takes the pending record after all.
   */
  @Override
  public long writeAhead(Event pending, LongFunction<Event> refusal) {
    add("ahead", pending);
    if (diskIsDead) {
      events.add(refusal.apply(events.size()));
      return 0;
    }
    return events.size();
  }

  @Override
  public void countCaptureFailure() {
    ways.add("lost");
  }

  @Override
  public void note(SystemRecord record) {
    throw new AssertionError("capture has no records of its own");
  }

  @Override
  public boolean flush() {
    return true;
  }

  @Override
  public Stats stats() {
    return new Stats(events.size(), 0, 0, !diskIsDead);
  }

  private void add(String way, Event event) {
    ways.add(way);
    events.add(event);
  }
}
