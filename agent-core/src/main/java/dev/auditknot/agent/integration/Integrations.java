package dev.auditknot.agent.integration;

import static java.util.Objects.requireNonNull;

import dev.auditknot.agent.config.Options;
import dev.auditknot.agent.context.Actor;
import dev.auditknot.agent.context.ActorSource;
import dev.auditknot.agent.context.Trace;
import dev.auditknot.agent.context.TraceSource;
import dev.auditknot.agent.event.EventQueue;
import dev.auditknot.agent.event.WeaveRecord;
import dev.auditknot.agent.index.FrameworkIndex;
import dev.auditknot.agent.index.FrameworkIndex.Kind;
import dev.auditknot.agent.value.Supertypes;
import dev.auditknot.agent.warn.Warnings;
import java.lang.reflect.Constructor;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The integrations of one JVM. None is loaded before the application has loaded its framework. */
public final class Integrations {
  private final Map<String, List<String>> watched = FrameworkIndex.all(Kind.WATCHED);
  private final Options options;
  private final EventQueue queue;
  private final Warnings warnings;
  private final Runnable onSource;

  /** By anchor. This object's monitor guards it, and the services. */
  private final Map<String, Framework> frameworks = new HashMap<>();

  private final Map<Class<?>, Object> services = new HashMap<>();

  /** In the order in which they are asked. */
  private volatile Framework[] actorSources = {};

  private volatile Framework[] traceSources = {};

  /**
   * @param onSource is run once there is a source of the actor or the trace; it must load no class
   */
  public Integrations(Options options, EventQueue queue, Warnings warnings, Runnable onSource) {
    this.onSource = onSource;
    this.options = options;
    this.queue = queue;
    this.warnings = warnings;
    offer(options, warnings, this);
  }

  /** Lets the constructors of integrations ask for these by their classes. */
  public synchronized void offer(Object... offered) {
    for (Object service : offered) {
      services.put(service.getClass(), service);
    }
  }

  /** The one look-up that each class costs as it loads. It loads no class itself. */
  public boolean watches(String internalName) {
    return watched.containsKey(internalName);
  }

  /**
   * Notes that a class which it {@link #watches} is there.
   *
   * @return the link of its hooks; null for a class that was only awaited
   */
  public synchronized @Nullable Link notice(String internalName, @Nullable ClassLoader loader) {
    String name = internalName.replace('/', '.');
    Framework framework = framework(requireNonNull(watched.get(internalName)).get(0));
    boolean onlyAwaited =
        !name.equals(framework.anchor)
            && FrameworkIndex.values(Kind.AWAITS, framework.anchor).contains(name);
    Link link = onlyAwaited ? null : framework.in(loader);
    if (framework.awaited.remove(name) && framework.awaited.isEmpty()) {
      List<String> kinds = FrameworkIndex.values(Kind.SOURCE, framework.anchor);
      actorSources = kinds.contains("ActorSource") ? with(actorSources, framework) : actorSources;
      traceSources = kinds.contains("TraceSource") ? with(traceSources, framework) : traceSources;
      if (actorSources.length + traceSources.length > 0) {
        onSource.run();
      }
    }
    return link;
  }

  /** The link of an anchor's integration, as code of this loader sees it. */
  public synchronized Link link(String anchor, @Nullable ClassLoader loader) {
    return framework(anchor).in(loader);
  }

  /** Whether the options leave on any hook of an anchor's integration. */
  public synchronized boolean hasHooks(String anchor) {
    return !framework(anchor).hooks.isEmpty();
  }

  /** The link for the nearest supertype that has a line of this kind; null if none has. */
  public @Nullable Link linkOf(Kind kind, Class<?> type) {
    for (Class<?> supertype : Supertypes.of(type)) {
      String anchor = FrameworkIndex.value(kind, supertype.getName());
      if (anchor != null) {
        return link(anchor, supertype.getClassLoader());
      }
    }
    return null;
  }

  /** The first answer of the sources of the actor. One that fails is passed over. */
  public @Nullable Actor actor() {
    for (Framework framework : actorSources) {
      try {
        Actor actor = source(framework) instanceof ActorSource source ? source.actor() : null;
        if (actor != null) {
          return actor;
        }
      } catch (RuntimeException | LinkageError e) {
        reportFailure(framework.title, e);
      }
    }
    return null;
  }

  /** The same for the trace. */
  public @Nullable Trace trace(@Nullable Trace last) {
    for (Framework framework : traceSources) {
      try {
        Trace trace = source(framework) instanceof TraceSource source ? source.trace(last) : null;
        if (trace != null) {
          return trace;
        }
      } catch (RuntimeException | LinkageError e) {
        reportFailure(framework.title, e);
      }
    }
    return null;
  }

  /** Tells of a fault inside a framework. Names only its class, for fear of secrets. */
  public void reportFailure(String title, Throwable fault) {
    warnings.limited(
        title,
        "records may lack what "
            + title
            + " knows, since asking it failed: "
            + fault.getClass().getName());
  }

  void reportOff(Framework framework, String loader, String reason) {
    String message =
        "the integration with "
            + framework.title
            + " is off for "
            + loader
            + ", because it does not fit this version: "
            + reason;
    warnings.once(
        message + ". Records lack what it would add; docs/frameworks.md has the versions that fit");
    queue.note(WeaveRecord.of(framework.anchor, List.of(), message));
  }

  /** Makes an integration or a shared service, with what its constructor asks for. */
  Object construct(Class<?> type) throws ReflectiveOperationException {
    Constructor<?> constructor = type.getDeclaredConstructors()[0];
    List<Object> arguments = new ArrayList<>();
    for (Class<?> wanted : constructor.getParameterTypes()) {
      arguments.add(
          wanted.getClassLoader() instanceof IntegrationLoader other
              ? other.integration()
              : service(wanted));
    }
    constructor.setAccessible(true);
    return constructor.newInstance(arguments.toArray());
  }

  private synchronized Object service(Class<?> type) throws ReflectiveOperationException {
    Object service = services.get(type);
    if (service == null) {
      service = construct(type);
      services.put(type, service);
    }
    return service;
  }

  private Framework framework(String anchor) {
    Framework framework = frameworks.get(anchor);
    if (framework == null) {
      framework = new Framework(anchor, options, this);
      frameworks.put(anchor, framework);
    }
    return framework;
  }

  private static @Nullable Object source(Framework framework) {
    Link link = framework.current();
    return link == null ? null : link.integration();
  }

  private static Framework[] with(Framework[] sources, Framework added) {
    List<Framework> all = new ArrayList<>(List.of(sources));
    int at = 0;
    while (at < sources.length && sources[at].rank <= added.rank) {
      at++;
    }
    all.add(at, added);
    return all.toArray(new Framework[0]);
  }
}
