package dev.auditknot.agent.capture.facade;

import dev.auditknot.Delivery;
import dev.auditknot.agent.capture.call.Additions;
import dev.auditknot.agent.capture.call.CallStack;
import dev.auditknot.agent.capture.call.Calls;
import dev.auditknot.agent.capture.call.Recorder;
import dev.auditknot.agent.capture.call.Scopes;
import dev.auditknot.agent.capture.encode.CallEvent;
import dev.auditknot.agent.capture.encode.Context;
import dev.auditknot.agent.capture.value.Values;
import dev.auditknot.agent.event.EventQueue;
import java.util.HashMap;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Gives each copy of the API its operations by name, as JDK types. The class {@code Agent} of the
 * API describes this protocol; any version of it may meet any version of this, so it only grows.
 */
public final class Facade implements Function<String, @Nullable Object> {
  public static final String PRESENCE_PROPERTY = "dev.auditknot.agent";

  private final Recorder recorder;
  private final Calls calls;
  private final Values values;
  private final EventQueue queue;
  private final Delivery defaultDelivery;

  public Facade(
      Recorder recorder, Calls calls, Values values, EventQueue queue, Delivery defaultDelivery) {
    this.recorder = recorder;
    this.calls = calls;
    this.values = values;
    this.queue = queue;
    this.defaultDelivery = defaultDelivery;
  }

  @Override
  public @Nullable Object apply(String operation) {
    return switch (operation) {
      case "event" -> (Consumer<Map<String, ?>>) this::event;
      case "scope" -> (Function<Map<String, ?>, Runnable>) this::scope;
      case "current" -> (Supplier<@Nullable Consumer<Map<String, ?>>>) this::current;
      case "carry" -> (Supplier<Supplier<Runnable>>) this::carry;
      case "correlationId" -> (Supplier<@Nullable String>) recorder::correlationId;
      case "flush" -> (BooleanSupplier) queue::flush;
      case "stats" -> (Supplier<Map<String, ?>>) this::stats;
      case "listen" -> (Function<Consumer<Map<String, ?>>, Runnable>) this::listen;
      default -> null;
    };
  }

  /** An event has no method to hold back, so strict delivery is durable delivery here. */
  private void event(Map<String, ?> fields) {
    try {
      Message message = new Message(fields, values);
      CallStack stack = recorder.stack();
      CallEvent event = message.event(recorder.context(stack));
      recorder.deliver(event, message.delivery(defaultDelivery), stack.transaction);
    } catch (Throwable e) {
      recorder.countLoss(e.getClass());
    }
  }

  private Runnable scope(Map<String, ?> fields) {
    Scopes scopes = scopes();
    return scopes.open(new Message(fields, values).context().within(scopes.context()));
  }

  private @Nullable Consumer<Map<String, ?>> current() {
    CallStack stack = recorder.stack();
    // A getter that capture runs is no part of any call.
    Additions additions = stack.capturing ? null : calls.current(stack);
    return additions == null ? null : fields -> new Message(fields, values).addTo(additions);
  }

  /** The carried context replaces the other thread's, so that nothing of that one shows through. */
  private Supplier<Runnable> carry() {
    Context context = recorder.carried();
    return () -> scopes().open(context);
  }

  private Map<String, ?> stats() {
    EventQueue.Stats stats = queue.stats();
    Map<String, Object> counters = new HashMap<>(stats.forwarding());
    counters.putAll(
        Map.of(
            "written",
            stats.written(),
            "dropped",
            stats.dropped(),
            "queued",
            stats.queued(),
            "healthy",
            stats.healthy()));
    return counters;
  }

  private Runnable listen(Consumer<Map<String, ?>> listener) {
    return recorder.listen(event -> listener.accept(Decoder.fieldsOf(event)));
  }

  private Scopes scopes() {
    return recorder.stack().scopes();
  }
}
