package dev.auditknot.agent.weave;

import static java.util.Objects.requireNonNull;

import dev.auditknot.agent.bridge.Site;
import dev.auditknot.agent.bridge.SiteTable;
import dev.auditknot.agent.select.TypeCache;
import java.lang.ref.PhantomReference;
import java.lang.ref.Reference;
import java.lang.ref.ReferenceQueue;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;

/**
 * What is kept for each class loader, until it has been collected. A {@code WeakHashMap} would run
 * the loader's own {@code equals}, and would let go of sites that a finalizer can still call.
 */
final class Loaders {
  /** Holds nothing that leads back to the loader. */
  final class State extends PhantomReference<ClassLoader> {
    final TypeCache types = new TypeCache();
    final Redefinitions redefinitions = new Redefinitions();

    /** By class name, so that a class that is transformed again keeps its sites. */
    final Map<String, List<ClassWeaver.Target>> woven = new ConcurrentHashMap<>();

    private final Map<String, Integer> hookNumbers = new HashMap<>();
    private final Queue<Integer> numbers = new ConcurrentLinkedQueue<>();
    private final int hash;

    private State(ClassLoader loader, ReferenceQueue<ClassLoader> queue) {
      super(loader, queue);
      hash = System.identityHashCode(loader);
    }

    /** Numbers the site for as long as the loader lives. */
    int number(Site site) {
      int number = sites.add(site);
      numbers.add(number);
      return number;
    }

    /** The same for a hook, which keeps its number if its class is transformed again. */
    synchronized int numberOnce(String signature, Site site) {
      if (!hookNumbers.containsKey(signature)) {
        hookNumbers.put(signature, number(site));
      }
      return requireNonNull(hookNumbers.get(signature));
    }
  }

  private final Map<Integer, List<State>> byHash = new HashMap<>();
  private final ReferenceQueue<ClassLoader> collected = new ReferenceQueue<>();
  private final SiteTable sites;

  Loaders(SiteTable sites) {
    this.sites = sites;
  }

  synchronized State of(ClassLoader loader) {
    for (Reference<?> gone = collected.poll(); gone != null; gone = collected.poll()) {
      forget((State) gone);
    }
    int hash = System.identityHashCode(loader);
    List<State> states = byHash.get(hash);
    if (states == null) {
      states = new ArrayList<>(1);
      byHash.put(hash, states);
    }
    for (State state : states) {
      if (state.refersTo(loader)) {
        return state;
      }
    }
    State state = new State(loader, collected);
    states.add(state);
    return state;
  }

  private void forget(State state) {
    List<State> states = requireNonNull(byHash.get(state.hash));
    states.remove(state);
    if (states.isEmpty()) {
      byHash.remove(state.hash);
    }
    for (int number : state.numbers) {
      sites.remove(number);
    }
  }
}
