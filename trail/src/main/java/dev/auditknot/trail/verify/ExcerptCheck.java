package dev.auditknot.trail.verify;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.auditknot.trail.format.VerifyingKey;
import dev.auditknot.trail.proof.ExportFiles;
import dev.auditknot.trail.proof.Layout;
import dev.auditknot.trail.proof.Pages;
import dev.auditknot.trail.proof.Proof;
import dev.auditknot.trail.proof.Root;
import dev.auditknot.trail.read.Match;
import dev.auditknot.trail.read.RecordHead;
import dev.auditknot.trail.time.TokenFiles;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Verifies one stream's records in an export, each by its own proof. */
final class ExcerptCheck {
  private static final int MAX_RANGES = 100_000;

  private final String stream;
  private final ExportLines signed;
  private final Job job;
  private final TimestampCheck tokens;
  private final SlowChecks checks;
  private final Erasures erasures;
  private final List<Timestamp> dated = new ArrayList<>();
  private final List<SeqRange> unproven = new ArrayList<>();
  private @Nullable RecordHead last;
  private boolean vouched;
  private long firstSeq;
  private long provenThroughSeq;
  private long records;
  private long unprovenRecords;
  private long undatedRecords;

  ExcerptCheck(String stream, ExportFiles files, ExportLines signed, Job job) throws IOException {
    this.stream = stream;
    this.signed = signed;
    this.job = job;
    checks = new SlowChecks(job.workers());
    erasures = new Erasures(job.options().erasureKeys, checks);
    tokens =
        new TimestampCheck(
            new TokenFiles(files, files.pathOf(Layout.tokensOf(stream))), job.options());
  }

  long unprovenRecords() {
    return unprovenRecords;
  }

  /** Takes the records that come next, as long as they are of this stream. */
  StreamReport run(ExportLines lines, ExportLines proofs, Pages pages) throws IOException {
    try {
      ExcerptKeys keys = new ExcerptKeys(stream, signed, tokens, job.anchorsOf(stream));
      erasures.origin(keys.first());
      VerifyingKey identity = job.options().identity;
      vouched = identity != null && keys.first().isVouchedForBy(identity);
      for (RecordHead record; (record = lines.take(stream, Long.MAX_VALUE)) != null; ) {
        Proof proof = Proof.parse(proofs.text());
        if (proof == null || !proof.stream().equals(stream) || proof.seq() != record.seq()) {
          throw proofs
              .place()
              .broken(
                  Break.Kind.PROOF,
                  record.seq(),
                  "this is not the proof of the record on the same line of records.jsonl");
        }
        requireFits(record, proof, lines.place());
        if (record.erased()) {
          // Its path proves only the hash of what was erased.
          erasures.add(record, 0, lines.place());
          erasures.rooted();
          checks.awaitAll();
        }
        add(record, proof.unproven(), check(record, proof, keys, lines.place()));
        pages.add(record, proof.unproven());
        if (job.tap().matches(lines.scanner())) {
          job.tap()
              .accept(new Match(stream, record.seq(), record.timestampMillis(), record.line()));
        }
      }
      keys.finish();
      return report(keys.first().service());
    } catch (BrokenException e) {
      return StreamReport.broken(stream, e.found());
    }
  }

  private void requireFits(RecordHead record, Proof proof, Place place) throws BrokenException {
    if (last != null && record.seq() <= last.seq()) {
      throw place.outOfSequence(record.seq(), last.seq(), "repeated or moved");
    } else if (job.options().identity != null && !vouched && !record.isOfAccessLog()) {
      throw place.notVouched(record.seq());
    } else if (!proof.unproven() && !record.signed() && proof.paths().isEmpty()) {
      throw place.broken(
          Break.Kind.PROOF, record.seq(), "the record has no path, and is not marked as unproven");
    }
  }

  /** Returns the earliest trusted token that dates the record. */
  private static @Nullable Timestamp check(
      RecordHead record, Proof proof, ExcerptKeys keys, Place place)
      throws BrokenException, IOException {
    ExcerptKeys.Signed own = keys.reach(record, place);
    Timestamp earliest = own == null ? null : own.timestamp();
    byte[] leaf = RecordHead.hashOf(record.line());
    boolean proven = record.signed();
    for (Proof.Route path : proof.paths()) {
      ExcerptKeys.Signed target = keys.at(path.root());
      Root root = target == null ? null : target.root();
      if (target == null || root == null || !root.holds(record.seq(), leaf, path.hashes())) {
        throw place.broken(
            Break.Kind.PROOF,
            record.seq(),
            "its path does not lead to a root signed at seq "
                + path.root()
                + ": the record or its proof was changed");
      } else if (!proven && target.keySinceSeq() >= record.seq()) {
        // Else whoever steals today's key could sign a root for any record of the past.
        throw place.broken(
            Break.Kind.PROOF,
            record.seq(),
            "its root is signed by a later key than the one of its time");
      } else if (proven && !target.stamped()) {
        throw place.broken(
            Break.Kind.TIMESTAMP,
            record.seq(),
            "the timestamp for seq " + path.root() + ", which its proof names, is missing");
      }
      proven = true;
      earliest = TimestampCheck.earlier(earliest, target.timestamp());
    }
    return earliest;
  }

  private void add(RecordHead record, boolean isUnproven, @Nullable Timestamp timestamp)
      throws IOException {
    long seq = record.seq();
    long previous = last == null ? 0 : last.seq();
    if (isUnproven) {
      unprovenRecords++;
      new SeqRange(seq, seq).appendTo(unproven, previous);
    } else if (unproven.isEmpty()) {
      provenThroughSeq = seq;
    }
    if (timestamp == null) {
      undatedRecords++;
    } else {
      addDated(seq, previous, timestamp);
    }
    if (unproven.size() + dated.size() > MAX_RANGES) {
      throw new IOException(
          "the export has more than 100,000 ranges of unproven or dated records in one stream");
    }
    firstSeq = records++ == 0 ? seq : firstSeq;
    last = record;
  }

  private void addDated(long seq, long previous, Timestamp token) {
    Timestamp before = dated.isEmpty() ? null : dated.get(dated.size() - 1);
    boolean joins =
        before != null
            && before.lastSeq() == previous
            && before.time().equals(token.time())
            && before.authority().equals(token.authority());
    dated.add(
        new Timestamp(
            joins ? dated.remove(dated.size() - 1).firstSeq() : seq,
            seq,
            token.time(),
            token.authority()));
  }

  private StreamReport report(String service) {
    RecordHead newest = requireNonNull(last);
    List<Note> notes = new ArrayList<>();
    if (unprovenRecords > 0) {

      notes.add(
          new Note(
              Note.Kind.UNPROVEN,
              "NOT PROVEN, so anyone could have written them: "
                  + Note.count(unprovenRecords, "record")
                  + ", within "
                  + SeqRange.describe(unproven)
                  + "."));
    }
    notes.add(
        new Note(
            Note.Kind.EXCERPT,
            "The stream's other records are not here, nor whether events were dropped."));
    if (job.options().identity != null && !vouched) {
      notes.add(Chain.NOT_VOUCHED);
    } else if (!vouched && job.anchorsOf(stream).isEmpty()) {
      notes.add(
          new Note(
              Note.Kind.NO_ANCHOR,
              "Anyone can make up a stream. Hold its id against one that you know, or give --identity or --anchor."));
    }
    erasures.addNotes(notes);
    notes.addAll(tokens.notes(undatedRecords == 0 ? "" : Note.count(undatedRecords, "record")));
    return new StreamReport(
        stream,
        service,
        StreamReport.Status.OPEN,
        firstSeq,
        newest.seq(),
        provenThroughSeq,
        0,
        newest.seq() - firstSeq + 1 - records,
        0,
        new String(newest.line(), UTF_8),
        null,
        List.copyOf(notes),
        List.copyOf(dated),
        List.copyOf(unproven),
        erasures.count());
  }
}
