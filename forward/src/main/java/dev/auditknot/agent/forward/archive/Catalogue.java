package dev.auditknot.agent.forward.archive;

import dev.auditknot.agent.forward.store.Bucket;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;

/**
 * The bucket's listing by stream. Whoever can write the bucket can put anything in it, so a key
 * that is not one of ours is counted and goes no further.
 */
final class Catalogue {
  /** One name in the bucket. A lock protects a version and not a name, so the first one counts. */
  static final class Item {
    final ObjectName name;

    /** Its objects, the oldest first. */
    final Deque<Bucket.Version> versions = new ArrayDeque<>();

    boolean marked;

    Item(ObjectName name) {
      this.name = name;
    }

    Bucket.Version first() {
      return versions.getFirst();
    }
  }

  /** Each stream's items, by their keys. */
  final Map<String, Map<String, Item>> streams = new TreeMap<>();

  final Set<String> foreign = new TreeSet<>();

  /** Lists the wanted streams, or all if the set is empty. */
  Catalogue(Bucket bucket, String prefix, Set<String> wanted) throws IOException {
    Set<String> folders = new TreeSet<>();
    for (ObjectName.Kind kind : ObjectName.Kind.values()) {
      wanted.forEach(stream -> folders.add(kind.in(stream)));
      if (wanted.isEmpty()) {
        folders.add(kind.folder + "/");
      }
    }
    // The reverse of the upload's order, so that a listed object never lacks one that it rests on.
    for (String folder : folders.stream().sorted(Comparator.comparing(Catalogue::rank)).toList()) {
      for (Bucket.Version version : bucket.versions(prefix + folder)) {
        add(version.key().substring(prefix.length()), version);
      }
    }
  }

  private static int rank(String folder) {
    return List.of("timestamps", "tails", "keys", "segments")
        .indexOf(folder.substring(0, folder.indexOf('/')));
  }

  private void add(String key, Bucket.Version version) {
    ObjectName name = ObjectName.parse(key);
    if (name == null) {
      foreign.add(version.key());
      return;
    }
    Item item =
        streams
            .computeIfAbsent(name.stream(), stream -> new TreeMap<>())
            .computeIfAbsent(key, unused -> new Item(name));
    if (version.deleteMarker()) {
      item.marked = true;
    } else {
      item.versions.addFirst(version);
    }
  }
}
