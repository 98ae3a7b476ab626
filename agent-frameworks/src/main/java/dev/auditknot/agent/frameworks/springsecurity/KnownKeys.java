package dev.auditknot.agent.frameworks.springsecurity;

import java.lang.ref.Reference;
import java.lang.ref.ReferenceQueue;
import java.lang.ref.WeakReference;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * The authentications whose name has turned out to be a credential. One may go on to another thread
 * or a later request, where its header is not to be seen. Each is known as the very object, and
 * held weakly.
 */
final class KnownKeys {
  private final Set<Key> keys = ConcurrentHashMap.newKeySet();
  private final ReferenceQueue<Object> collected = new ReferenceQueue<>();

  private static final class Key extends WeakReference<Object> {
    private final int hash;

    Key(Object user, @Nullable ReferenceQueue<Object> queue) {
      super(user, queue);
      hash = System.identityHashCode(user);
    }

    @Override
    public boolean equals(Object other) {
      Object user = get();
      return this == other || (user != null && other instanceof Key key && key.refersTo(user));
    }

    @Override
    public int hashCode() {
      return hash;
    }
  }

  void add(Object user) {
    for (Reference<?> gone = collected.poll(); gone != null; gone = collected.poll()) {
      keys.remove(gone);
    }
    keys.add(new Key(user, collected));
  }

  boolean contains(Object user) {
    return !keys.isEmpty() && keys.contains(new Key(user, null));
  }
}
