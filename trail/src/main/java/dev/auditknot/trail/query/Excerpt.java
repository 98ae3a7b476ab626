package dev.auditknot.trail.query;

import dev.auditknot.trail.proof.Proof;
import dev.auditknot.trail.proof.Root;
import dev.auditknot.trail.proof.TreeNodes;
import dev.auditknot.trail.read.Match;
import dev.auditknot.trail.read.RecordHead;
import dev.auditknot.trail.read.RecordScanner;
import dev.auditknot.trail.verify.SeqRange;
import java.io.IOException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** One stream's matching records with their proofs, which are made as each segment ends. */
final class Excerpt extends StreamPart {
  final ParkedBytes lines;
  final ParkedBytes proofs;
  final List<SeqRange> unproven = new ArrayList<>();
  long unprovenRecords;

  /** Later signed records stay out of the export. */
  long neededThroughSeq = 1;

  private final Filter filter;
  private @Nullable Segment segment;
  private long lastProofSeq;

  /** What is known of the segment that is being read. Bits count from its first seq. */
  private static final class Segment {
    final long firstSeq;
    final TreeNodes nodes = new TreeNodes();
    final BitSet chosen = new BitSet();
    final BitSet selfSigned = new BitSet();
    final BitSet selfStamped = new BitSet();
    final NavigableSet<Long> keyChanges = new TreeSet<>();

    /** Of the roots, the last under each key; a path to it shows no further record. */
    final NavigableMap<Long, byte[]> roots = new TreeMap<>();

    final NavigableSet<Long> stampedRoots = new TreeSet<>();
    final NavigableMap<Long, byte[]> shown = new TreeMap<>();
    boolean awaitsStamp;

    Segment(long firstSeq) {
      this.firstSeq = firstSeq;
    }
  }

  Excerpt(String stream, Filter filter, ScratchFile scratch) {
    super(stream, scratch);
    this.filter = filter;
    lines = new ParkedBytes(scratch);
    proofs = new ParkedBytes(scratch);
  }

  @Override
  void add(Match match, RecordScanner scanned, @Nullable RecordHead head) throws IOException {
    Segment in = segment == null ? new Segment(match.seq()) : segment;
    segment = in;
    if (match.seq() - in.firstSeq >= Integer.MAX_VALUE) {
      throw new IOException("a segment has more than two billion records");
    }
    boolean chosen = filter.matches(scanned);
    if (head != null) {
      addSigned(head, chosen, in);
    }
    if (chosen) {
      int index = (int) (match.seq() - in.firstSeq);
      in.chosen.set(index);
      in.awaitsStamp |= !in.selfStamped.get(index);
      lines.addLine(match.line());
      count(match);
    }
    in.nodes.add(RecordHead.hashOf(match.line()));
  }

  private void addSigned(RecordHead record, boolean chosen, Segment in) throws IOException {
    Root root = Root.statedBy(record);
    boolean rooted = root != null && root.firstSeq() == in.firstSeq;
    if (rooted) {
      in.roots.tailMap(in.keyChanges.isEmpty() ? 0L : in.keyChanges.last(), false).clear();
      in.roots.put(record.seq(), record.line());
    }
    if (changesKey(record)) {
      in.shown.put(record.seq(), record.line());
    }
    if (record.nextKey() != null) {
      in.keyChanges.add(record.seq());
    }
    boolean stamped = (chosen || (rooted && in.awaitsStamp)) && keepTokens(record);
    if (stamped) {
      show(record.seq(), record.line(), in);
    }
    if (stamped && rooted) {
      in.stampedRoots.add(record.seq());
      in.awaitsStamp = false;
    }
    if (chosen) {
      in.selfSigned.set((int) (record.seq() - in.firstSeq));
      in.selfStamped.set((int) (record.seq() - in.firstSeq), stamped);
      neededThroughSeq = Math.max(neededThroughSeq, record.seq() - 1);
    }
  }

  @Override
  void endSegment() throws IOException {
    Segment in = segment;
    if (in == null) {
      return;
    }
    for (int index = in.chosen.nextSetBit(0); index >= 0; index = in.chosen.nextSetBit(index + 1)) {
      proofs.addLine(prove(index, in).encode());
      lastProofSeq = in.firstSeq + index;
    }
    for (byte[] line : in.shown.values()) {
      signed.addLine(line);
    }
    lines.flush();
    proofs.flush();
    close();
  }

  @Override
  public void close() throws IOException {
    if (segment != null) {
      segment.nodes.close();
      segment = null;
    }
  }

  private Proof prove(int index, Segment in) throws IOException {
    long seq = in.firstSeq + index;
    Long stamp = in.selfStamped.get(index) ? null : in.stampedRoots.higher(seq);
    // Only the key that was in force when a record was written may prove it.
    long keyEnd = Objects.requireNonNullElse(in.keyChanges.higher(seq), Long.MAX_VALUE);
    List<Proof.Route> paths = new ArrayList<>(2);
    if (!in.selfSigned.get(index) && (stamp == null || stamp > keyEnd)) {
      Map.Entry<Long, byte[]> root = in.roots.floorEntry(keyEnd);
      if (root == null || root.getKey() <= seq) {
        return unproven(seq);
      }
      show(root.getKey(), root.getValue(), in);
      paths.add(new Proof.Route(root.getKey(), in.nodes.path(index, root.getKey() - in.firstSeq)));
    }
    if (stamp != null) {
      paths.add(new Proof.Route(stamp, in.nodes.path(index, stamp - in.firstSeq)));
    }
    return new Proof(stream, seq, false, paths);
  }

  private Proof unproven(long seq) {
    unprovenRecords++;
    boolean joins =
        !unproven.isEmpty() && unproven.get(unproven.size() - 1).lastSeq() == lastProofSeq;
    unproven.add(new SeqRange(joins ? unproven.remove(unproven.size() - 1).firstSeq() : seq, seq));
    return new Proof(stream, seq, true, List.of());
  }

  private void show(long seq, byte[] line, Segment in) {
    in.shown.put(seq, line);
    neededThroughSeq = Math.max(neededThroughSeq, seq);
  }
}
