package dev.auditknot.agent.capture;

import dev.auditknot.Delivery;
import dev.auditknot.agent.context.Context;
import dev.auditknot.agent.event.CallEvent;
import dev.auditknot.agent.event.EventQueue;
import dev.auditknot.agent.value.Values;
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
final class Facade implements Function<String, @Nullable Object> {
  private final Recorder recorder;
  private final Contexts contexts;
  private final Values values;
  private final EventQueue queue;

  Facade(Recorder recorder, Contexts contexts, Values values, EventQueue queue) {
    this.recorder = recorder;
    this.contexts = contexts;
    this.values = values;
    this.queue = queue;
  }

  @Override
  public @Nullable Object apply(String operation) {
    return switch (operation) {
      case "event" -> (Consumer<Map<String, ?>>) this::event;
      case "scope" -> (Function<Map<String, ?>, Runnable>) this::scope;
      case "current" -> (Supplier<@Nullable Consumer<Map<String, ?>>>) this::current;
      case "carry" -> (Supplier<Supplier<Runnable>>) this::carry;
      case "correlationId" -> (Supplier<@Nullable String>) contexts::correlationId;
      case "flush" -> (BooleanSupplier) queue::flush;
      case "stats" -> (Supplier<Map<String, ?>>) this::stats;
      case "listen" -> (Function<Consumer<Map<String, ?>>, Runnable>) this::listen;
      default -> null;
    };
  }

  /** An event has no method to hold back, so strict delivery is durable delivery here. */
  private void event(Map<String, ?> fields) {
    try {
      FacadeMessage message = new FacadeMessage(fields, values);
      ThreadState thread = recorder.thread();
      CallEvent event = message.event(contexts.current(thread));
      Delivery delivery = message.delivery(recorder.defaultDelivery);
      Transaction transaction = thread.transaction();
      if (transaction == null && thread.written != null && thread.written.ending() == null) {
        transaction = thread.written;
      }
      if (transaction == null) {
        recorder.deliver(event, delivery);
      } else {
        recorder.deliver(event, delivery, Fate.in(transaction), null);
      }
    } catch (Throwable e) {
      recorder.countLoss(e.getClass());
    }
  }

  private Runnable scope(Map<String, ?> fields) {
    return contexts.nest(new FacadeMessage(fields, values).context());
  }

  private @Nullable Consumer<Map<String, ?>> current() {
    ThreadState thread = recorder.thread();
    // A getter that capture runs is no part of any call.
    Additions additions = thread.capturing ? null : thread.additions(recorder);
    return additions == null ? null : fields -> new FacadeMessage(fields, values).addTo(additions);
  }

  /** The carried context replaces the other thread's, so that nothing of that one shows through. */
  private Supplier<Runnable> carry() {
    Context context = contexts.carried();
    return () -> contexts.enter(context);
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
    return recorder.listen(event -> listener.accept(EventDecoder.fieldsOf(event)));
  }
}
