package dev.auditknot.trail.verify;

import dev.auditknot.trail.read.RecordHead;
import dev.auditknot.trail.read.parallel.Damaged;
import dev.auditknot.trail.read.parallel.Run;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * The lines of a loose file that look like records and joined no chain. Whether one is a stream's
 * own line or an application's text shows only at the end of the file.
 */
final class StrayLines {
  private static final int MAX_KEPT = 10_000;

  private final List<Stray> kept = new ArrayList<>();
  private final Map<String, Long> foreignRecords = new HashMap<>();
  private long count;
  private long firstLine = Long.MAX_VALUE;

  /** A line with the break that it is, if it is a stream's own. */
  private record Stray(String stream, String prevHash, int margin, boolean whole, Break found) {}

  long count() {
    return count;
  }

  long firstLine() {
    return firstLine;
  }

  /** Exact copies of records that were verified. */
  void quoted(Run run, Place place) {
    tally(run.records(), place.line());
  }

  /** Records behind other text, of a stream that has not begun. */
  void foreign(Run run, Break found) throws IOException {
    RecordHead first = run.first();
    tally(run.records(), found.line());
    if (!foreignRecords.containsKey(first.stream())) {
      keep(new Stray(first.stream(), first.prevHash(), run.margin(), true, found));
    }
    foreignRecords.merge(first.stream(), (long) run.records(), Long::sum);
  }

  void damaged(Damaged line, Place place) throws IOException {
    tally(1, place.line());
    if (!line.torn()) {
      keep(
          new Stray(
              line.stream(),
              line.prevHash(),
              line.margin(),
              false,
              place.broken(Break.Kind.RECORD, 0, line.reason()).found()));
    }
  }

  /** The first break of each stream, given the least margin of each stream's records. */
  Map<String, Break> breaks(Map<String, Chain> chains, Map<String, Integer> margins) {
    Map<String, String> streamsByLastHash = new HashMap<>();
    chains.values().stream()
        .filter(chain -> chain.lastSeq() > 0)
        .forEach(chain -> streamsByLastHash.put(chain.lastHash(), chain.stream()));
    int widest = margins.values().stream().max(Integer::compare).orElse(Integer.MAX_VALUE);
    Map<String, Break> breaks = new LinkedHashMap<>();
    for (Stray stray : kept) {
      String continued = streamsByLastHash.get(stray.prevHash());
      boolean known = chains.containsKey(stray.stream());
      boolean inPlace = stray.margin() <= margins.getOrDefault(stray.stream(), widest);
      if (continued != null) {
        breaks.putIfAbsent(continued, stray.found());
      } else if (stray.whole()
          ? inPlace || known || foreignRecords.getOrDefault(stray.stream(), 0L) > 1
          : inPlace && !stray.stream().isEmpty() && !chains.isEmpty()) {
        breaks.putIfAbsent(stray.stream(), stray.found());
      }
    }
    return breaks;
  }

  private void tally(int lines, long line) {
    count += lines;
    firstLine = Math.min(firstLine, line);
  }

  private void keep(Stray stray) throws IOException {
    if (kept.size() == MAX_KEPT) {
      throw new IOException(
          stray.found().file()
              + " holds more than 10,000 damaged records, from line "
              + firstLine
              + " on; give the log as it was written, not one that a program has reformatted");
    }
    kept.add(stray);
  }
}
