package dev.auditknot.trail.verify;

import static java.util.Objects.requireNonNull;

import dev.auditknot.trail.format.SegmentName;
import dev.auditknot.trail.read.RecordHead;
import dev.auditknot.trail.read.parallel.Input;
import dev.auditknot.trail.read.parallel.Run;
import dev.auditknot.trail.read.parallel.Scanned;
import dev.auditknot.trail.time.TokenFiles;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** One attempt to verify a stream from its segments. */
final class SegmentsCheck {
  private final Selection selection;
  private final Path directory;
  private final Job job;
  private final TapFeed feed;
  private final UnreadRanges skipped = new UnreadRanges();
  private final UnreadRanges encrypted = new UnreadRanges();
  private final TimestampCheck timestamps;
  private final CollectedCopy copy;

  /** Set if this stream is a collector's log that the auditor named. */
  private final @Nullable String logId;

  private final boolean identityWaived;

  private Chain chain;
  private @Nullable Note leftover;
  private boolean atSegmentStart;
  private boolean inLeftover;
  private Scanned.End end = new Scanned.End(0, 0);

  SegmentsCheck(Selection selection, Job job, TapFeed feed) throws IOException {
    this.selection = selection;
    logId = selection.listing().streamId().filter(job.options().collectors::contains).orElse(null);
    // The auditor has named this log by its id, so the identity key need not vouch for it.
    identityWaived = logId != null && job.options().identity != null;
    this.job = identityWaived ? job.withoutIdentity() : job;
    this.feed = feed;
    directory = selection.directory();
    timestamps = new TimestampCheck(TokenFiles.ofStream(job.source(), directory), job.options());
    boolean alone = selection.scope() == Selection.Scope.SEGMENT;
    chain = new Chain(alone ? "" : selection.listing().streamId().orElse(""), this.job);
    copy = new CollectedCopy(directory, job);
  }

  /**
   * Closes the selection.
   *
   * @param newestKey read before the directory was listed, so that no writer can put it ahead
   */
  StreamReport run(KeysFile.@Nullable Entry newestKey) throws IOException {
    SkippedSegments passedOver;
    boolean whole;
    List<Note> ofLog;
    try (selection) {
      passedOver = SkippedSegments.plan(selection, job);
      whole = readAll(passedOver);
      StreamEndRules.requireRecords(selection, chain);
      if (lacksRetention(passedOver) && !(encrypted.mayHideRetention() && copy.restsOnSource())) {
        throw StreamEndRules.unaccounted(selection, chain.firstSeq(), copy.objection());
      }
      if (whole) {
        StreamEndRules.requireEnd(selection, chain, newestKey);
        if (selection.scope() != Selection.Scope.SEGMENT) {
          timestamps.requireReached(chain.lastSeq());
        }
      }
      ofLog = describeLog();
    } catch (BrokenException e) {
      return chain.report(e.found(), List.of());
    }
    List<Note> notes = notesOnFiles(passedOver);
    notes.addAll(ofLog);
    if (encrypted.records() > 0) {
      notes.add(0, encrypted.asEncrypted());
    }
    if (lacksRetention(passedOver)) {
      notes.add(0, FileNotes.beginningGone(chain.firstSeq()));
    }
    if (skipped.records() > 0) {
      notes.add(skipped.asSkipped());
    }
    if (!whole) {
      notes.add(
          new Note(Note.Kind.NOT_READ, "Records after seq " + chain.lastSeq() + " were not read."));
    }
    return timestamps.addTo(chain.report(null, notes));
  }

  /** Where a run that found no break has left off. */
  GrowingStream follower() {
    return new GrowingStream(chain, selection.lastInput(), end.wholeBytes(), job);
  }

  private List<Note> notesOnFiles(SkippedSegments passedOver) {
    boolean accounted = passedOver.needsPruned() && !lacksRetention(passedOver);
    // Then the collector's own notes tell of the beginning.
    boolean byCollector =
        accounted && !copy.restsOnSource() && selection.scope() == Selection.Scope.WHOLE;
    List<Note> notes =
        FileNotes.of(
            selection,
            byCollector ? 1 : chain.firstSeq(),
            accounted && !byCollector,
            end.tailBytes());
    if (accounted) {
      copy.addNotes(notes);
    }
    if (leftover != null) {
      notes.add(leftover);
    }
    return notes;
  }

  private List<Note> describeLog() throws BrokenException, IOException {
    if (logId == null) {
      return List.of();
    }
    Note log = copy.describeLog(logId);
    return identityWaived
        ? List.of(
            log, new Note(Note.Kind.NOT_VOUCHED, "The identity key is not asked to vouch for it."))
        : List.of(log);
  }

  /** False if the reader had enough before the end. */
  private boolean readAll(SkippedSegments passedOver) throws BrokenException, IOException {
    List<Input> toRead =
        selection.inputs().stream().filter(in -> passedOver.over(in) == null).toList();
    Set<Input> reading = new HashSet<>(toRead);
    Map<Input, BrokenException> disagreeing = new HashMap<>();
    for (Input input : toRead) {
      Optional.ofNullable(SegmentForms.choose(input, selection, job))
          .ifPresent(found -> disagreeing.put(input, found));
    }
    try (RunReader runs = new RunReader(toRead, job)) {
      for (Input input : selection.inputs()) {
        if (mayStop(passedOver)) {
          return false;
        } else if (disagreeing.containsKey(input)) {
          throw disagreeing.get(input);
        } else if (reading.contains(input)) {
          read(input, runs);
        } else {
          passOver(input, requireNonNull(passedOver.over(input)), passedOver);
        }
      }
      return true;
    }
  }

  /** Reading may end early once a signature covers all so far, and no rule needs a later record. */
  private boolean mayStop(SkippedSegments passedOver) {
    return chain.lastSeq() > 0
        && !chain.isUnvouched()
        && feed.hasEnough(chain.stream())
        && chain.signatures().lastSignedSeq() == chain.lastSeq()
        && !lacksRetention(passedOver)
        && job.anchorsOf(chain.stream()).isEmpty();
  }

  private boolean lacksRetention(SkippedSegments passedOver) {
    return selection.scope() == Selection.Scope.WHOLE
        && passedOver.needsPruned()
        && !copy.accounts(chain.history().pruningAccounted());
  }

  private void passOver(Input input, Span span, SkippedSegments passedOver)
      throws BrokenException, IOException {
    Place place = Place.of(input.file());
    if (chain.lastSeq() == 0) {
      chain = new Chain(span.closing().stream(), job);
      chain.root(passedOver.root().record(), passedOver.root().place());
      askCollectors(
          new Anchor(chain.stream(), span.firstSeq(), span.prevHash()), passedOver.firstOf(span));
    } else {
      StreamEndRules.requireName(input.name(), chain.lastSeq() + 1, place, chain);
    }
    chain.passOver(span, place);
    timestamps.pass(span.closing(), span.lastSeq());
    end = new Scanned.End(0, 0);
    if (passedOver.isWanted(span)) {
      encrypted.add(span, passedOver.anchorsIn(span), checkSums(input));
    } else {
      skipped.add(span, 0, false);
    }
  }

  private void read(Input input, RunReader runs) throws BrokenException, IOException {
    atSegmentStart = true;
    inLeftover = false;
    RunReader.Rest rest = runs.read(input, (run, block) -> add(run, block, input.name()));
    if (atSegmentStart && chain.lastSeq() > 0) {
      StreamEndRules.requireName(input.name(), chain.lastSeq() + 1, Place.of(input.file()), chain);
    }
    boolean newest = input.equals(selection.lastInput());
    end = rest.end();
    if (end.tailBytes() > 0 && !(newest && input.name().form() == SegmentName.Form.PLAIN)) {
      throw new Place(input.file(), rest.lines() + 1)
          .broken(Break.Kind.RECORD, 0, "a finished segment ends in the middle of a line");
    }
    if (atSegmentStart && !newest) {
      throw Place.of(input.file())
          .broken(
              Break.Kind.SEQUENCE,
              input.name().firstSeq(),
              "the segment is empty, and is not the newest. " + StreamEndRules.COPIED_TOO_EARLY);
    }
    checkSums(input);
  }

  /** Starts the check of each form's checksum, and returns whether there is any. */
  private boolean checkSums(Input input) throws BrokenException, IOException {
    boolean any = false;
    for (SegmentName form : selection.formsOf(input)) {
      if (selection.listing().checksummed().contains(form)) {
        chain.checks().add(() -> Checksums.require(job.source(), directory, form));
        any = true;
      }
    }
    return any;
  }

  private void add(Run run, Place block, SegmentName segment) throws BrokenException, IOException {
    if (isLeftover(run.first(), segment)) {
      return;
    }
    if (atSegmentStart) {
      atSegmentStart = false;
      StreamEndRules.requireName(segment, run.first().seq(), block.plus(run.firstLine()), chain);
      if (chain.lastSeq() == 0) {
        begin(run.first(), block.plus(run.firstLine()));
      }
      if (job.tap() instanceof Reading.FileTap tap) {
        tap.locate(chain.stream(), job.source(), directory);
      }
    }
    chain.add(run, block);
    timestamps.pass(run.first(), run.lastSeq());
    feed.add(run, chain.firstSeq());
  }

  private void begin(RecordHead first, Place place) throws BrokenException, IOException {
    if (chain.stream().isEmpty()) {
      // A lone segment, or a directory that was renamed in copying.
      chain = new Chain(first.stream(), job);
    }
    if (first.seq() == 1) {
      return;
    }
    KeysFile keys = KeysFile.in(job.source(), directory);
    if (selection.scope() == Selection.Scope.NEWEST) {
      keys.first().ifPresent(chain.erasures()::origin);
    } else if (selection.scope() == Selection.Scope.WHOLE || keys.leadsTo(first)) {
      keys.replay(chain, first, place);
      askCollectors(new Anchor(chain.stream(), first.seq(), first.prevHash()), first);
    } else if (selection.scope() == Selection.Scope.LAST) {
      throw place.broken(
          Break.Kind.KEYS, first.seq(), "keys.jsonl does not lead up to this segment");
    } else if (job.options().identity != null) {
      throw new IOException(
          place.file()
              + ": checking the identity of a later segment needs the stream's keys.jsonl beside it");
    }
  }

  private void askCollectors(Anchor at, @Nullable RecordHead first) throws IOException {
    if (selection.scope() == Selection.Scope.WHOLE) {
      copy.begin(at, first);
    }
  }

  /** While a collector splits a segment, the last records are in both files. The newer counts. */
  private boolean isLeftover(RecordHead record, SegmentName segment) {
    if (copy.isNamed()
        && record.signed()
        && record.seq() > segment.firstSeq()
        && segment.form() == SegmentName.Form.PLAIN
        && record.seq() == selection.listing().segments().lastKey()) {
      inLeftover = true;
      leftover =
          new Note(
              Note.Kind.TWO_FORMS,
              "A collector was splitting "
                  + segment.fileName()
                  + ". From seq "
                  + record.seq()
                  + " on the next segment counts, and the rest of that file is a leftover.");
    }
    return inLeftover;
  }
}
