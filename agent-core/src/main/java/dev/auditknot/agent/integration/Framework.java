package dev.auditknot.agent.integration;

import static java.util.Objects.requireNonNull;

import dev.auditknot.agent.config.Options;
import dev.auditknot.agent.index.FrameworkIndex;
import dev.auditknot.agent.index.FrameworkIndex.Kind;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** What the index says of one anchor's integration, and the loaders in which it has been seen. */
final class Framework {
  final String anchor;
  final String className;
  final int rank;
  final String title;
  final List<HookedMethod> hooks = new ArrayList<>();

  /** The classes that have yet to load before it is asked as a source. */
  final Set<String> awaited = ConcurrentHashMap.newKeySet();

  /** Stored with each copy of the anchor, so it lives as long as the framework and no longer. */
  final ClassValue<AtomicReference<Link.Running>> running =
      new ClassValue<>() {
        @Override
        protected AtomicReference<Link.Running> computeValue(Class<?> copy) {
          return new AtomicReference<>();
        }
      };

  private final Integrations integrations;
  private volatile Link[] links = {};

  Framework(String anchor, Options options, Integrations integrations) {
    this.anchor = anchor;
    this.integrations = integrations;
    String[] words = requireNonNull(FrameworkIndex.value(Kind.INTEGRATION, anchor)).split(" ", 3);
    className = words[0];
    rank = Integer.parseInt(words[1]);
    title = words[2];
    awaited.addAll(FrameworkIndex.values(Kind.AWAITS, anchor));
    for (String text : FrameworkIndex.values(Kind.HOOK, anchor)) {
      HookedMethod hook = HookedMethod.parse(text);
      if (hook.when().equals(HookedMethod.ALWAYS) || options.isAnyOn(hook.when())) {
        hooks.add(hook);
      }
    }
  }

  /** Loads nothing of the application, so a transformer may call it. */
  synchronized Link in(@Nullable ClassLoader loader) {
    List<Link> kept = new ArrayList<>();
    for (Link link : links) {
      if (link.isIn(loader)) {
        return link;
      } else if (!link.isCollected()) {
        kept.add(link);
      }
    }
    Link added = new Link(this, loader, integrations);
    kept.add(added);
    links = kept.toArray(new Link[0]);
    return added;
  }

  /** The only copy, or else the one that belongs to the current thread's application. */
  @Nullable Link current() {
    Link[] all = links;
    if (all.length == 1) {
      return all[0];
    }
    ClassLoader loader = Thread.currentThread().getContextClassLoader();
    while (true) {
      for (Link link : all) {
        if (link.isIn(loader)) {
          return link;
        }
      }
      if (loader == null) {
        return null;
      }
      loader = loader.getParent();
    }
  }
}
