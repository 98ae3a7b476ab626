package dev.auditknot.agent.integration;

import static java.util.Objects.requireNonNull;

import dev.auditknot.agent.bridge.Site;
import dev.auditknot.agent.index.FrameworkIndex;
import dev.auditknot.agent.index.FrameworkIndex.Kind;
import java.lang.ref.WeakReference;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * One integration in one class loader. It starts on first use, and is either whole or off. It holds
 * the loader and the integration weakly, so anything may hold it.
 */
public final class Link {
  /** A started integration, with its hooks in the order of {@link Framework#hooks}. */
  record Running(Object integration, List<Method> hooks) {}

  private static final WeakReference<@Nullable Running> NOT_RUNNING = new WeakReference<>(null);

  private final Framework framework;
  private final Integrations integrations;

  /** Null for the boot loader. */
  private final @Nullable WeakReference<ClassLoader> loader;

  private final Set<String> wovenClasses = ConcurrentHashMap.newKeySet();
  private final AtomicBoolean off = new AtomicBoolean();
  private volatile WeakReference<@Nullable Running> running = NOT_RUNNING;

  /** The link that does the work, where the anchor turns out to belong to another loader. */
  private volatile @Nullable Link home;

  Link(Framework framework, @Nullable ClassLoader loader, Integrations integrations) {
    this.framework = framework;
    this.loader = loader == null ? null : new WeakReference<>(loader);
    this.integrations = integrations;
  }

  /** The integration, or null if it is off. May load classes, so no transformer calls it. */
  public @Nullable Object integration() {
    Running started = running();
    return started == null ? null : started.integration;
  }

  /** The methods to hook in a class. */
  public List<HookedMethod> hooksIn(String className) {
    List<HookedMethod> hooks = new ArrayList<>();
    for (HookedMethod hook : framework.hooks) {
      if (hook.className().equals(className)) {
        hooks.add(hook);
      }
    }
    return hooks;
  }

  /** What woven code calls at the method. */
  public Site site(HookedMethod hook) {
    for (int index = 0; ; index++) {
      if (framework.hooks.get(index).hook().equals(hook.hook())) {
        return new HookSite(this, hook, index);
      }
    }
  }

  /** Notes that each hook of the class is in place. */
  public void woven(String className) {
    wovenClasses.add(className);
  }

  /** For good. Only the first reason is told. */
  public void turnOff(String reason) {
    if (!off.getAndSet(true)) {
      ClassLoader owner = loader();
      // Not its toString(), which is the application's code.
      String where =
          owner == null
              ? "the boot class loader"
              : owner.getClass().getName()
                  + "@"
                  + Integer.toHexString(System.identityHashCode(owner));
      integrations.reportOff(framework, where, reason);
    }
  }

  /** Tells of a fault in the running integration. */
  public void failed(Throwable fault) {
    integrations.reportFailure(framework.title, fault);
  }

  boolean isIn(@Nullable ClassLoader other) {
    return loader == null ? other == null : other != null && loader.refersTo(other);
  }

  boolean isCollected() {
    return loader != null && loader.refersTo(null);
  }

  @Nullable Running running() {
    if (off.get()) {
      return null;
    }
    Running started = running.get();
    if (started != null) {
      return started;
    }
    Link other = home;
    return other != null ? other.running() : start();
  }

  private @Nullable ClassLoader loader() {
    return loader == null ? null : loader.get();
  }

  /**
   * Takes no lock, since it loads classes, and a thread inside a class loader may be waiting for
   * it. Of two threads that both get here, one's result is dropped.
   */
  private @Nullable Running start() {
    ClassLoader owner = loader();
    if (isCollected()) {
      return null;
    }
    try {
      Class<?> anchor = Class.forName(framework.anchor, false, owner);
      if (!isIn(anchor.getClassLoader())) {
        home = framework.in(anchor.getClassLoader());
        return running();
      }
      requireHooks(owner);
      AtomicReference<Running> kept = framework.running.get(anchor);
      if (!off.get()) {
        kept.compareAndSet(null, startAnyEdition(owner));
        running = new WeakReference<>(kept.get());
      }
      return off.get() ? null : kept.get();
    } catch (Misfit e) {
      turnOff(String.valueOf(e.getMessage()));
    } catch (ClassNotFoundException | LinkageError | RuntimeException e) {
      turnOff(e.toString());
    }
    return null;
  }

  /** Loading a class has it woven, so no hook runs before all of them are in place. */
  private void requireHooks(@Nullable ClassLoader owner) throws Misfit {
    for (HookedMethod hook : framework.hooks) {
      if (FrameworkIndex.has(FrameworkIndex.Kind.IMPLEMENTED, hook.className())) {
        continue;
      }
      try {
        Class<?> type = Class.forName(hook.className(), false, owner);
        if (!framework.in(type.getClassLoader()).wovenClasses.contains(hook.className())) {
          throw new Misfit(List.of(hook.className() + " could not be hooked"));
        }
      } catch (ClassNotFoundException e) {
        if (!hook.optional()) {
          throw new Misfit(List.of("there is no " + hook.className()));
        }
      }
    }
  }

  private Running startAnyEdition(@Nullable ClassLoader owner) throws Misfit {
    Misfit nearest = null;
    for (String renamings : FrameworkIndex.values(Kind.EDITION, framework.anchor)) {
      try {
        return new IntegrationLoader(
                owner, framework.className, new Edition(renamings), integrations)
            .start(framework.hooks);
      } catch (Misfit e) {
        nearest = nearest == null || e.count < nearest.count ? e : nearest;
      }
    }
    throw requireNonNull(nearest);
  }
}
