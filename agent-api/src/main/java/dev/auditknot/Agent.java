package dev.auditknot;

import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The way to the agent from this copy of the API, in whichever class loader it is.
 *
 * <p>Any version of the API may meet any version of the agent, so this protocol may grow and never
 * change. {@code java.lang.AuditknotBridge.facade()} gives a {@code Function} from an operation's
 * name to one of the JDK's functional interfaces, as the fields here have them, or to null for a
 * name that it does not know. A map of fields is keyed by the record's dotted names, such as {@code
 * actor.id} and {@code detail.NAME}, and by {@code redact.NAME}, {@code change.old.FIELD}, {@code
 * change.new.FIELD}, {@code change.redact.FIELD} and {@code delivery}; constants of enums travel as
 * their names. Each side ignores keys that it does not know.
 *
 * @param event records the event with these fields
 * @param scope opens a scope with these fields, and gives what closes it
 * @param current gives what adds fields to the call in progress, or null if there is none
 * @param carry gives what opens this thread's scope on another
 * @param listen shows the consumer each record's fields, and gives what ends that
 * @param correlationId gives that of this thread's records; null with an agent that is too old
 */
record Agent(
    Consumer<Map<String, ?>> event,
    Function<Map<String, ?>, Runnable> scope,
    Supplier<@Nullable Consumer<Map<String, ?>>> current,
    Supplier<Supplier<Runnable>> carry,
    BooleanSupplier flush,
    Supplier<Map<String, ?>> stats,
    Function<Consumer<Map<String, ?>>, Runnable> listen,
    @Nullable Supplier<@Nullable String> correlationId) {

  /** The agent sets it, so that one which is attached later is noticed without a search. */
  private static final String PRESENCE_PROPERTY = "dev.auditknot.agent";

  private static volatile @Nullable Agent found = search();

  /** The running agent, or null. */
  static @Nullable Agent find() {
    Agent agent = found;
    if (agent == null && isAnnounced() && (agent = search()) != null) {
      found = agent;
    }
    return agent;
  }

  private static boolean isAnnounced() {
    try {
      return System.getProperty(PRESENCE_PROPERTY) != null;
    } catch (SecurityException e) {
      return false;
    }
  }

  private static @Nullable Agent search() {
    try {
      Object facade = Class.forName("java.lang.AuditknotBridge").getMethod("facade").invoke(null);
      return facade == null
          ? null
          : new Agent(
              operation(facade, "event"),
              operation(facade, "scope"),
              operation(facade, "current"),
              operation(facade, "carry"),
              operation(facade, "flush"),
              operation(facade, "stats"),
              operation(facade, "listen"),
              operation(facade, "correlationId"));
    } catch (ReflectiveOperationException | SecurityException | LinkageError e) {
      return null;
    }
  }

  // The protocol fixes each operation's type, which only the caller can name.
  @SuppressWarnings({"unchecked", "TypeParameterUnusedInFormals"})
  private static <T> T operation(Object facade, String name) {
    return ((Function<String, T>) facade).apply(name);
  }
}
