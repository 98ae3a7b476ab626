package dev.auditknot.agent.value;

import dev.auditknot.agent.index.FrameworkIndex;
import dev.auditknot.agent.index.FrameworkIndex.Kind;
import java.lang.reflect.Array;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Iterator;
import java.util.List;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * The arrays and collections that are safe to read: those that hold their elements themselves. A
 * wrapper or a view, such as {@code unmodifiableList}, may hide one that loads from a database.
 */
final class Sequences {
  private Sequences() {}

  static boolean isKnown(Object value) {
    return switch (value.getClass().getName()) {
      case "java.util.ArrayList",
          "java.util.LinkedList",
          "java.util.ArrayDeque",
          "java.util.Arrays$ArrayList",
          "java.util.HashSet",
          "java.util.LinkedHashSet",
          "java.util.RegularEnumSet",
          "java.util.JumboEnumSet",
          "java.util.HashMap$KeySet",
          "java.util.HashMap$Values",
          "java.util.LinkedHashMap$LinkedKeySet",
          "java.util.LinkedHashMap$LinkedValues",
          "java.util.ImmutableCollections$List12",
          "java.util.ImmutableCollections$ListN",
          "java.util.ImmutableCollections$SubList",
          "java.util.ImmutableCollections$Set12",
          "java.util.ImmutableCollections$SetN",
          "java.util.Collections$EmptyList",
          "java.util.Collections$EmptySet",
          "java.util.Collections$SingletonList",
          "java.util.Collections$SingletonSet",
          "java.util.concurrent.CopyOnWriteArrayList",
          "java.util.concurrent.CopyOnWriteArraySet",
          "java.util.concurrent.ConcurrentLinkedQueue" ->
          true;
      // A range of a sorted set has the same class, and finds its ends with the comparator.
      case "java.util.TreeSet" -> ((TreeSet<?>) value).comparator() == null;
      default ->
          value.getClass().isArray()
              || (value instanceof Collection<?>
                  && FrameworkIndex.has(Kind.PLAIN_COLLECTION, value.getClass().getName()));
    };
  }

  static int size(Object known) {
    return known instanceof Collection<?> elements ? elements.size() : Array.getLength(known);
  }

  /** The first elements, {@code limit} at most. */
  static List<@Nullable Object> head(Object known, int limit) {
    List<@Nullable Object> head = new ArrayList<>();
    if (known instanceof Collection<?> collection) {
      Iterator<?> elements = collection.iterator();
      while (head.size() < limit && elements.hasNext()) {
        head.add(elements.next());
      }
    } else {
      for (int i = 0; i < Math.min(limit, Array.getLength(known)); i++) {
        head.add(Array.get(known, i));
      }
    }
    return head;
  }
}
