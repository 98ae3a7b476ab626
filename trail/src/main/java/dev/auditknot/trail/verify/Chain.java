package dev.auditknot.trail.verify;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.auditknot.trail.format.Format;
import dev.auditknot.trail.format.SystemAction;
import dev.auditknot.trail.format.VerifyingKey;
import dev.auditknot.trail.read.RecordHead;
import dev.auditknot.trail.read.RecordParser;
import dev.auditknot.trail.read.parallel.Run;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** One stream, as far as it has been read: joins its runs and applies the rules to them. */
final class Chain {
  /** How a stream can fork with nobody tampering. */
  static final String CLONED =
      "two processes continued this stream, as after its volume was cloned with state/ in it";

  /** What is left of a character that a code page lacks, or whose bytes were read in another. */
  private static final Pattern RECODED =
      Pattern.compile("[?\ufffd\u00c2\u00c3\u00e2\u00f0\u251c\u252c\u0393\u2261]");

  static final Note NOT_VOUCHED =
      new Note(
          Note.Kind.NOT_VOUCHED,
          "Readers hold no identity key, so anyone could have made this record of who read the trail.");

  private final String stream;
  private final @Nullable VerifyingKey identity;
  private final SlowChecks checks;
  private final Signatures signatures;
  private final AnchorCheck anchorCheck;
  private final Erasures erasures;
  private final Roots roots;
  private final History history = new History();
  private @Nullable Anchor first;
  private String service = "";

  private boolean unvouched;

  private long unreadRecords;
  private long lastSeq;
  private String lastHash = Format.FIRST_PREV_HASH;
  private byte[] lastBytes = {};

  Chain(String stream, Job job) {
    this.stream = stream;
    identity = job.options().identity;
    checks = new SlowChecks(job.workers());
    signatures = new Signatures(checks);
    erasures = new Erasures(job.options().erasureKeys, checks);
    roots = new Roots(erasures);
    anchorCheck = new AnchorCheck(job.anchorsOf(stream));
  }

  String stream() {
    return stream;
  }

  /** 0 before the first run. */
  long firstSeq() {
    return first == null ? 0 : first.seq();
  }

  long lastSeq() {
    return lastSeq;
  }

  String lastHash() {
    return lastHash;
  }

  /** Whether the identity key that was given does not vouch for the stream. */
  boolean isUnvouched() {
    return unvouched;
  }

  SlowChecks checks() {
    return checks;
  }

  Signatures signatures() {
    return signatures;
  }

  Erasures erasures() {
    return erasures;
  }

  History history() {
    return history;
  }

  private boolean isContinuedBy(RecordHead record) {
    return record.seq() == lastSeq + 1 && record.prevHash().equals(lastHash);
  }

  /** Whether a chain may begin with a later seq than 1 is for the caller to judge. */
  void add(Run run, Place block) throws BrokenException, IOException {
    RecordHead record = run.first();
    Place place = block.plus(run.firstLine());
    requireLink(record, place);
    if (first == null) {
      first = new Anchor(stream, record.seq(), record.prevHash());
      service = record.service();
    }
    if (record.seq() == 1) {
      root(record, place);
    }
    requireVouched(record, place);
    anchorCheck.pass(record.seq(), record.prevHash(), place);
    if (anchorCheck.throughSeq() == record.seq() - 1 && record.seq() > 1) {
      erasures.anchored();
    }
    if (record.erased()) {
      // No hash ties an erased line to the records before it, so a later signature does not cover
      // them.
      signatures.checkLast();
      erasures.add(record, signatures.lastSignedSeq(), place);
    }
    SystemAction action = record.systemAction();
    if (action == SystemAction.START && record.seq() > 1) {
      anchorCheck.restarted();
    }
    if (action != null) {
      history.add(record, action, first, signatures.lastSignedSeq());
    }
    if (record.signed()) {
      signatures.signed(record, place);
    } else {
      signatures.unsigned(run, block);
    }
    roots.add(run, place);
    lastSeq = run.lastSeq();
    lastHash = run.lastHash();
    lastBytes = run.lastBytes();
  }

  /** Passes over a segment, to its last record, whose signature has been checked. */
  void passOver(Span span, Place place) throws BrokenException, IOException {
    RecordHead closing = span.closing();
    if (first == null) {
      first = new Anchor(stream, span.firstSeq(), span.prevHash());
      service = closing.service();
    } else if (!lastHash.equals(span.prevHash())) {
      throw place.broken(
          Break.Kind.KEYS, lastSeq, "the record before this segment is not the one in keys.jsonl");
    }
    anchorCheck.pass(span.firstSeq(), span.prevHash(), place);
    anchorCheck.pass(closing.seq(), closing.prevHash(), place);
    history.endSegmentAt(closing.seq());
    roots.endSegmentAt(closing.seq());
    history.pruned(span.prunedThroughSeq(), first);
    signatures.resumeAfter(closing, place);
    unreadRecords += closing.seq() - span.firstSeq() + 1;
    lastSeq = closing.seq();
    lastHash = closing.hash();
    lastBytes = closing.line();
  }

  Anchor newestAsAnchor() throws IOException {
    return new Anchor(stream, lastSeq, RecordParser.parse(lastBytes).prevHash());
  }

  /** Takes the record with seq 1, from its segment or from keys.jsonl. */
  void root(RecordHead record, Place place) throws BrokenException {
    signatures.root(record, place);
    history.origin(record);
    erasures.origin(record);
    unvouched = identity != null && !record.isVouchedForBy(identity);
    requireVouched(record, place);
  }

  /** Lets the first record of the next segment, which is not read, serve as an anchor. */
  @Nullable Anchor anchorBeyondNext(Place place) throws BrokenException {
    anchorCheck.pass(lastSeq + 1, lastHash, place);
    return anchorCheck.unreached();
  }

  void requireAnchorsReached(Path path) throws BrokenException {
    Anchor anchor = anchorCheck.unreached();
    if (anchor != null) {
      throw Place.of(path)
          .broken(
              Break.Kind.ANCHOR,
              anchor.seq(),
              "an anchor shows seq "
                  + anchor.seq()
                  + ", but the stream ends at seq "
                  + lastSeq
                  + ": its end was cut off, or this copy is older than the anchor"
                  + anchorCheck.orCloned());
    }
  }

  /**
   * Waits for the slow checks. They are about earlier records, so a break that they find is
   * reported in place of {@code found}.
   *
   * @param found the break that ended reading
   * @param aboutFiles the caller's own notes
   */
  StreamReport report(@Nullable Break found, List<Note> aboutFiles) throws IOException {
    Break broken = found;
    try {
      signatures.checkLast();
      checks.awaitAll();
    } catch (BrokenException e) {
      broken = e.found();
    }
    boolean torn = aboutFiles.stream().anyMatch(note -> note.kind() == Note.Kind.TORN_TAIL);
    StreamReport.Status ending =
        history.stopsAt(lastSeq) && !torn ? StreamReport.Status.CLOSED : StreamReport.Status.OPEN;
    boolean signed = signatures.rooted() && signatures.lastSignedSeq() >= firstSeq();
    return new StreamReport(
        stream,
        service,
        broken == null ? ending : StreamReport.Status.BROKEN,
        firstSeq(),
        lastSeq,
        broken == null && signed ? signatures.lastSignedSeq() : 0,
        broken == null && anchorCheck.throughSeq() >= firstSeq() ? anchorCheck.throughSeq() : 0,
        unreadRecords,
        history.droppedEvents(),
        new String(lastBytes, UTF_8),
        broken,
        broken == null ? notes(aboutFiles) : List.of(),
        List.of(),
        List.of(),
        erasures.count());
  }

  private List<Note> notes(List<Note> aboutFiles) {
    List<Note> notes = new ArrayList<>(aboutFiles);
    history.addNotes(notes);
    erasures.addNotes(notes);
    if (unvouched) {
      notes.add(NOT_VOUCHED);
    }
    if (!signatures.rooted()) {
      notes.add(
          new Note(
              Note.Kind.NO_KEY,
              "Without the stream's keys.jsonl beside it, a later segment cannot be tied to the"
                  + " stream's keys. Its records fit together, but anyone could have written"
                  + " those that no anchor pins."));
      return List.copyOf(notes);
    }
    long firstUnsigned = Math.max(signatures.lastSignedSeq(), anchorCheck.throughSeq()) + 1;
    if (firstUnsigned <= lastSeq) {
      notes.add(
          new Note(
              Note.Kind.UNSIGNED_TAIL,
              "No signature covers "
                  + Note.range(firstUnsigned, lastSeq)
                  + ": anyone who can write the file could have changed or added records there."
                  + (history.stopsAt(signatures.lastSignedSeq())
                      ? " They follow a stop record, where the agent writes none."
                      : "")));
    }
    notes.add(anchorCheck.note(signatures.lastKeyChangeSeq(), lastSeq));
    return List.copyOf(notes);
  }

  /** A stream that the identity key does not vouch for may only record who read the trail. */
  private void requireVouched(RecordHead record, Place place) throws BrokenException {
    if (unvouched && !record.isOfAccessLog()) {
      throw place.notVouched(record.seq());
    }
  }

  private void requireLink(RecordHead record, Place place) throws BrokenException {
    long seq = record.seq();
    if (!record.stream().equals(stream)) {
      throw place.broken(
          Break.Kind.RECORD, seq, "the record is of another stream, " + record.stream());
    }
    if (isContinuedBy(record) || (first == null && seq > 1)) {
      return;
    }
    if (seq != lastSeq + 1) {
      String what = seq > lastSeq ? "missing or moved" : "repeated or moved";
      throw place.outOfSequence(seq, lastSeq, what);
    }
    throw place.broken(
        Break.Kind.HASH,
        seq,
        seq == 1
            ? "the first record's prev_hash is not 64 zeros"
            : "prev_hash is not the hash of the record before: seq "
                + lastSeq
                + " or this one was changed"
                + (RECODED.matcher(new String(lastBytes, UTF_8)).find()
                    ? ". Saving or piping it in another code page, such as cp1252, does that too; copy the bytes as they are"
                    : ""));
  }
}
