package dev.auditknot.agent.select;

import dev.auditknot.agent.classfile.AnnotationInfo;
import dev.auditknot.agent.classfile.ClassInfo;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** What is known of the classes that one loader sees. It is bounded, and holds no class. */
public final class TypeCache {
  private static final int MAX_NAMES = 40_000;
  private static final int MAX_PARSED = 256;

  /** Whether a type or one of its supertypes is annotated or named by a rule. */
  enum Mark {
    MARKED,
    PLAIN,
    UNREADABLE,
    /** Not read, as one of the {@link Libraries}. */
    PASSED_OVER
  }

  final Bounded<Mark> marks = new Bounded<>(MAX_NAMES);
  final Bounded<List<AnnotationInfo>> metaAnnotations = new Bounded<>(MAX_NAMES);
  final Bounded<ClassInfo> parsed = new Bounded<>(MAX_PARSED);

  /** Starts afresh when full: all of it can be read again. Never locks around a class loader. */
  static final class Bounded<V> {
    private final Map<String, V> byName = new ConcurrentHashMap<>();
    private final int capacity;

    Bounded(int capacity) {
      this.capacity = capacity;
    }

    @Nullable V get(String name) {
      return byName.get(name);
    }

    /** Gives the value that was there before. */
    @Nullable V put(String name, V value) {
      if (byName.size() >= capacity) {
        byName.clear();
      }
      return byName.put(name, value);
    }
  }
}
