package dev.auditknot.agent.forward.archive;

import dev.auditknot.agent.forward.archive.Catalogue.Item;
import dev.auditknot.agent.forward.archive.ObjectName.Kind;
import dev.auditknot.trail.format.Format;
import dev.auditknot.trail.format.SegmentName;
import dev.auditknot.trail.read.LineReader;
import dev.auditknot.trail.read.MalformedTrailException;
import dev.auditknot.trail.read.RecordHead;
import dev.auditknot.trail.read.RecordScanner;
import dev.auditknot.trail.write.Disk;
import dev.auditknot.trail.write.LocalDisk;
import dev.auditknot.trail.write.Modes;
import dev.auditknot.trail.write.StreamFiles;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Consumer;

/** Rebuilds one stream's directory from its objects. */
final class StreamRestore {
  private static final Disk DISK = new LocalDisk(Runnable::run);

  private final String stream;
  private final Path directory;
  private final Period period;
  private final Downloads downloads;
  private final Consumer<String> findings;
  private final Map<Kind, NavigableMap<Long, List<Item>>> items = new EnumMap<>(Kind.class);

  /** Where each segment of the period begins, also one that the archive lacks. */
  private final NavigableSet<Long> wanted = new TreeSet<>();

  /** The last seq of each unfinished segment that was fetched, by its first. */
  private final Map<Long, Long> tails = new HashMap<>();

  StreamRestore(Path directory, Collection<Item> all, Period period, Downloads downloads) {
    this.stream = StreamFiles.name(directory);
    this.directory = directory;
    this.period = period;
    this.downloads = downloads;
    this.findings = downloads.findings();
    for (Item item : all) {
      if (item.versions.isEmpty()) {
        findings.accept(
            item.name.kind().in(stream)
                + item.name.file()
                + " has a delete marker, and no version behind it");
      } else {
        of(item.name.kind()).computeIfAbsent(item.name.seq(), seq -> new ArrayList<>()).add(item);
      }
    }
  }

  /** Returns the seq that the stream has to begin with; 0 if nothing of it was restored. */
  long run(boolean decrypts) throws IOException {
    DISK.createDirectory(directory, Modes.OWNER_ONLY.directory());

    try (Disk.Handle file =
        DISK.create(directory.resolve(Format.KEYS_FILE), Modes.OWNER_ONLY.active())) {
      RestoredKeys keys = new RestoredKeys(stream, file);
      fetchKeys(keys);
      choose(keys);
      if (!decrypts) {
        leaveOutUnfinished(keys);
      }
      if (!wanted.isEmpty()) {
        fetch(keys);
      }
    }
    if (wanted.isEmpty()) {
      for (Path file : StreamFiles.list(directory)) {
        Files.delete(file);
      }
      Files.delete(directory);
    }
    return wanted.isEmpty() ? 0 : wanted.first();
  }

  private void fetchKeys(RestoredKeys keys) throws IOException {
    List<String> unsigned = new ArrayList<>();
    for (Item item :
        of(Kind.KEYS).values().stream()
            .flatMap(List::stream)
            .sorted(
                Comparator.<Item>comparingLong(one -> one.name.seq())
                    .thenComparing(one -> one.first().modified()))
            .toList()) {
      if (!keys.add(item.name.seq(), downloads.toMemory(item))) {
        unsigned.add(item.first().key());
      }
    }
    if (!unsigned.isEmpty()) {
      findings.accept(
          unsigned.get(0)
              + (unsigned.size() == 1 ? " does" : " and " + (unsigned.size() - 1) + " more do")
              + " not continue the stream's signed key changes; left out");
    }
  }

  private void choose(RestoredKeys keys) throws IOException {
    keys.segments.forEach(
        (firstSeq, signed) -> {
          if (period.meets(signed.closing())) {
            wanted.add(firstSeq);
          }
        });
    for (long firstSeq : of(Kind.SEGMENT).keySet()) {
      // Without a signed end, its times are not known.
      Map.Entry<Long, RestoredKeys.Signed> signed = keys.holding(firstSeq);
      if (signed == null || wanted.contains(signed.getKey())) {
        wanted.add(firstSeq);
      }
    }
    for (Map.Entry<Long, List<Item>> ofSegment : of(Kind.TAIL).entrySet()) {
      long firstSeq = ofSegment.getKey();
      if (!of(Kind.SEGMENT).containsKey(firstSeq) && keys.holding(firstSeq) == null) {
        // They are sorted by name, so the last is the longest.
        fetchTail(firstSeq, ofSegment.getValue().get(ofSegment.getValue().size() - 1));
      }
    }
  }

  /** With no secret key, only its part of keys.jsonl can vouch for an encrypted segment. */
  private void leaveOutUnfinished(RestoredKeys keys) {
    List<Item> last = wanted.isEmpty() ? null : of(Kind.SEGMENT).get(wanted.last());
    if (last != null
        && keys.holding(wanted.last()) == null
        && last.get(0).name.file().endsWith(".age")) {
      findings.accept(
          last.get(0).first().key()
              + " is encrypted, and no key change in the archive vouches for it; it is left out unless --decrypt is given");
      wanted.pollLast();
    }
  }

  private void fetchTail(long firstSeq, Item tail) throws IOException {
    Path file = directory.resolve(SegmentName.plain(firstSeq).fileName());
    downloads.toFile(tail, file);
    boolean needed = period.isAll();
    long lastSeq = 0;
    try (InputStream in = Files.newInputStream(file)) {
      RecordScanner scanner = new RecordScanner();
      for (LineReader lines = new LineReader(in); lines.next(); ) {
        RecordHead record = lines.record(scanner);
        needed |= record == null || period.holds(record.timestampMillis());
        lastSeq = record == null ? lastSeq : record.seq();
      }
    } catch (MalformedTrailException e) {
      // The verification names the place.
      needed = true;
    }
    if (needed) {
      wanted.add(firstSeq);
      tails.put(firstSeq, lastSeq);
    } else {
      Files.delete(file);
    }
  }

  /** Takes all between the first and the last that is wanted, since a chain has no holes. */
  private void fetch(RestoredKeys keys) throws IOException {
    long from = wanted.first();
    long to = wanted.last();
    reportMissing(keys.segments.subMap(from, true, to, true));
    NavigableSet<Long> restored = new TreeSet<>(tails.keySet());
    for (Map.Entry<Long, List<Item>> segment :
        of(Kind.SEGMENT).subMap(from, true, to, true).entrySet()) {
      restored.add(segment.getKey());
      fetchAll(segment.getValue(), directory);
      fetchAll(of(Kind.CHECKSUM).getOrDefault(segment.getKey(), List.of()), directory);
    }
    if (restored.isEmpty()) {
      // The key changes alone show the verification a stream that has lost its records.
      return;
    }
    keys.cutAfter(to);
    Map.Entry<Long, RestoredKeys.Signed> last = keys.holding(restored.last());
    long lastSeq =
        last != null
            ? last.getValue().closing().seq()
            : tails.getOrDefault(restored.last(), restored.last());
    if (last != null) {
      // As the agent leaves it: the newest segment is plain.
      DISK.create(
              directory.resolve(SegmentName.plain(lastSeq + 1).fileName()),
              Modes.OWNER_ONLY.active())
          .close();
    }

    fetchTokens(restored.first(), lastSeq);
  }

  private void fetchTokens(long fromSeq, long throughSeq) throws IOException {
    // A token past the end shows that the end was removed, unless a period ends there.
    long to =
        period.untilMillis() == Long.MAX_VALUE ? Long.MAX_VALUE : Math.max(fromSeq, throughSeq);
    Path folder = directory.resolve(Kind.TIMESTAMP.folder);
    for (List<Item> tokens : of(Kind.TIMESTAMP).subMap(fromSeq, true, to, true).values()) {
      if (Files.notExists(folder)) {
        DISK.createDirectory(folder, Modes.OWNER_ONLY.directory());
      }
      fetchAll(tokens, folder);
    }
  }

  private void fetchAll(List<Item> some, Path folder) throws IOException {
    for (Item item : some) {
      downloads.toFile(item, folder.resolve(item.name.file()));
    }
  }

  /**
   * Reports the segments that the archive lacks, which verifying would excuse as pruned by the
   * host.
   */
  private void reportMissing(Map<Long, RestoredKeys.Signed> segments) {
    NavigableMap<Long, Long> ranges = new TreeMap<>();
    segments.forEach(
        (firstSeq, signed) -> {
          if (!of(Kind.SEGMENT).containsKey(firstSeq)) {
            boolean joins = !ranges.isEmpty() && ranges.lastEntry().getValue() == firstSeq - 1;
            ranges.put(joins ? ranges.lastKey() : firstSeq, signed.closing().seq());
          }
        });
    ranges.forEach(
        (from, through) ->
            findings.accept(
                "the archive lacks seq "
                    + from
                    + " to "
                    + through
                    + " of stream "
                    + stream
                    + ": they were pruned before an upload, or removed from the bucket"));
  }

  private NavigableMap<Long, List<Item>> of(Kind kind) {
    return items.computeIfAbsent(kind, unused -> new TreeMap<>());
  }
}
