package dev.auditknot.agent.integration;

import java.lang.ref.Reference;
import java.lang.ref.ReferenceQueue;
import java.lang.ref.WeakReference;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * What an integration knows about a framework's objects, for as long as they live. It runs none of
 * their methods, and any thread may use it. A value must not lead back to its key.
 */
public final class WeakIdentityMap<V> {
  private static final class Key extends WeakReference<Object> {
    private final int hash;

    Key(Object key, ReferenceQueue<Object> queue) {
      super(key, queue);
      hash = System.identityHashCode(key);
    }

    @Override
    public int hashCode() {
      return hash;
    }

    @Override
    public boolean equals(@Nullable Object other) {
      return this == other;
    }
  }

  /** Stands for a key in one look-up, which then makes no reference. */
  private record Probe(Object key) {
    @Override
    public int hashCode() {
      return System.identityHashCode(key);
    }

    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Key stored && stored.refersTo(key);
    }
  }

  private final Map<Object, V> map = new ConcurrentHashMap<>();
  private final ReferenceQueue<Object> collected = new ReferenceQueue<>();

  public @Nullable V get(Object key) {
    return map.get(new Probe(key));
  }

  /** One thread at a time may put the same key. */
  public void put(Object key, V value) {
    for (Reference<?> gone = collected.poll(); gone != null; gone = collected.poll()) {
      map.remove(gone);
    }
    if (map.replace(new Probe(key), value) == null) {
      map.put(new Key(key, collected), value);
    }
  }

  public @Nullable V remove(Object key) {
    return map.remove(new Probe(key));
  }
}
