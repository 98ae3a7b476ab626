package dev.auditknot.agent.event;

import java.util.ArrayList;
import java.util.List;

/** A record's {@code changes}: one for each field, within the limits of details. Immutable. */
public final class Changes {
  public static final Changes NONE = new Changes(List.of(), false);

  /** There were some, and none fits. */
  static final Changes LEFT_OUT = new Changes(List.of(), true);

  private static final int OWN_BYTES = 72;

  final List<Change> list;

  /** Whether a change was left out, or its field's name cut. */
  final boolean incomplete;

  final int weightBytes;

  private Changes(List<Change> list, boolean incomplete) {
    this.list = list;
    this.incomplete = incomplete;
    int bytes = list.isEmpty() ? 0 : OWN_BYTES;
    for (Change change : list) {
      bytes += change.weightBytes();
    }
    weightBytes = bytes;
  }

  /** Takes changes of distinct fields. */
  public static Changes of(List<Change> all) {
    boolean fit = all.size() <= Details.MAX_COUNT;
    for (Change change : all) {
      fit &= change.field().length() <= Details.MAX_NAME_CHARS;
    }
    if (fit) {
      return new Changes(List.copyOf(all), false);
    }
    Changes kept = NONE;
    for (Change change : all) {
      kept = kept.with(change);
    }
    return kept;
  }

  /** A field that changes again keeps its first old value. */
  public Changes with(Change given) {
    String field = Details.asWritten(given.field());
    Change change = new Change(field, given.form(), given.before(), given.after());
    boolean cut = incomplete || given.field().length() > Details.MAX_NAME_CHARS;
    List<Change> more = new ArrayList<>(list);
    for (int i = 0; i < more.size(); i++) {
      if (more.get(i).field().equals(field)) {
        more.set(i, more.get(i).then(change));
        return new Changes(more, cut);
      }
    }
    if (more.size() == Details.MAX_COUNT) {
      return new Changes(list, true);
    }
    more.add(change);
    return new Changes(more, cut);
  }

  /** These, and then the later ones. */
  public Changes then(Changes later) {
    Changes all = later.incomplete ? new Changes(list, true) : this;
    for (Change change : later.list) {
      all = all.with(change);
    }
    return all;
  }

  Changes shortened(int maxChars) {
    List<Change> shorter = new ArrayList<>();
    for (Change change : list) {
      shorter.add(change.shortened(maxChars));
    }
    return new Changes(shorter, incomplete);
  }
}
