package dev.auditknot.trail.erase;

import dev.auditknot.trail.verify.Note;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/** A set of seqs that takes a bit for each record at most. */
final class SeqSet {
  private static final int PAGE_BITS = 12;
  private static final int IN_PAGE = (1 << PAGE_BITS) - 1;

  private final NavigableMap<Long, BitSet> pages = new TreeMap<>();
  private long size;

  void add(long seq) {
    BitSet page = pages.computeIfAbsent(seq >> PAGE_BITS, number -> new BitSet());
    size += page.get((int) (seq & IN_PAGE)) ? 0 : 1;
    page.set((int) (seq & IN_PAGE));
  }

  long size() {
    return size;
  }

  /** The first one from this seq on, or {@link Long#MAX_VALUE}. */
  long next(long from) {
    for (Map.Entry<Long, BitSet> page : pages.tailMap(from >> PAGE_BITS, true).entrySet()) {
      long base = page.getKey() << PAGE_BITS;
      int bit = page.getValue().nextSetBit((int) Math.max(0, from - base));
      if (bit >= 0) {
        return base + bit;
      }
    }
    return Long.MAX_VALUE;
  }

  /** Names a few of those from this seq on, as {@code --record} takes them. */
  String describe(String stream, long from) {
    int most = 10;
    List<String> named = new ArrayList<>();
    long count = 0;
    for (long seq = next(from); seq != Long.MAX_VALUE; seq = next(seq + 1)) {
      if (count++ < most) {
        named.add(stream.substring(0, 8) + ":" + seq);
      }
    }
    return Note.count(count, "record")
        + " ("
        + String.join(", ", named)
        + (count > most ? ", ...)" : ")");
  }
}
