package dev.auditknot.trail.verify;

import dev.auditknot.trail.format.SegmentName;
import dev.auditknot.trail.read.RecordHead;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One attempt to verify a stream from its segments. */
final class SegmentsCheck {
  private final Selection selection;
  private final Path directory;
  private final Job job;
  private Chain chain;
  private boolean atSegmentStart;
  private int tailBytes;

  private SegmentsCheck(Selection selection, Job job) {
    this.selection = selection;
    this.job = job;
    directory = selection.listing().directory();
    boolean alone = selection.scope() == Selection.Scope.SEGMENT;
    chain = new Chain(alone ? "" : selection.listing().streamId().orElse(""), job);
  }

  /**
   * Closes the selection.
   *
   * @param newestKey read before the directory was listed, so that no writer can put it ahead
   */
  static StreamReport run(Selection selection, KeysFile.@Nullable Entry newestKey, Job job)
      throws IOException {
    SegmentsCheck check = new SegmentsCheck(selection, job);
    try (selection;
        Pipeline pipeline = new Pipeline(selection.inputs(), job)) {
      for (Input input : selection.inputs()) {
        check.read(input, pipeline);
      }
      check.requireBeginning();
      check.requireEnd(newestKey);
    } catch (BrokenException e) {
      return check.chain.report(e.found(), List.of());
    }
    return check.chain.report(
        null, FileNotes.of(selection, check.chain.firstSeq(), check.tailBytes));
  }

  private void read(Input input, Pipeline pipeline) throws BrokenException, IOException {
    atSegmentStart = true;
    Pipeline.Rest rest = pipeline.read(input, (run, block) -> add(run, block, input.name()));
    if (atSegmentStart && chain.lastSeq() > 0) {
      requireName(input.name(), chain.lastSeq() + 1, Place.of(input.file()));
    }
    boolean newest = input.equals(selection.inputs().get(selection.inputs().size() - 1));
    tailBytes = rest.tailBytes();
    if (tailBytes > 0 && !(newest && input.name().form() == SegmentName.Form.PLAIN)) {
      throw new Place(input.file(), rest.lines() + 1)
          .broken(Break.Kind.RECORD, 0, "a finished segment ends in the middle of a line");
    }
    if (atSegmentStart && !newest) {
      throw Place.of(input.file())
          .broken(
              Break.Kind.SEQUENCE,
              input.name().firstSeq(),
              "the segment is empty, and is not the newest");
    }
    for (SegmentName form : selection.formsOf(input)) {
      if (selection.listing().checksummed().contains(form)) {
        chain.checks().add(() -> Checksums.require(directory, form));
      }
    }
  }

  private void add(Run run, Place block, SegmentName segment) throws BrokenException, IOException {
    if (atSegmentStart) {
      atSegmentStart = false;
      requireName(segment, run.first().seq(), block.plus(run.firstLine()));
      if (chain.lastSeq() == 0) {
        begin(run.first(), block.plus(run.firstLine()));
      }
    }
    chain.add(run, block);
  }

  private void begin(RecordHead first, Place place) throws BrokenException, IOException {
    if (chain.stream().isEmpty()) {
      // A lone segment, or a directory that was renamed in copying.
      chain = new Chain(first.stream(), job);
    }
    if (first.seq() == 1 || selection.scope() == Selection.Scope.NEWEST) {
      return;
    }
    KeysFile keys = KeysFile.in(directory);
    if (selection.scope() == Selection.Scope.WHOLE || keys.leadsTo(first)) {
      keys.replay(chain, first, place);
    } else if (selection.scope() == Selection.Scope.LAST) {
      throw place.broken(
          Break.Kind.KEYS, first.seq(), "keys.jsonl does not lead up to this segment");
    } else if (job.options().identity() != null) {
      throw new IOException(
          place.file()
              + ": checking the identity of a later segment needs the stream's keys.jsonl beside it");
    }
  }

  private void requireBeginning() throws BrokenException, IOException {
    long firstSeq = chain.firstSeq();
    if (firstSeq == 0 && selection.scope() == Selection.Scope.SEGMENT) {
      throw new NoTrailException(selection.inputs().get(0).file(), "the segment holds no record");
    }
    if (firstSeq == 0) {
      throw Place.of(directory)
          .broken(
              Break.Kind.BEGINNING,
              0,
              "the stream holds no record: its segments were removed or emptied");
    }
    if (firstSeq > 1
        && selection.scope() == Selection.Scope.WHOLE
        && !chain.history().pruningAccounted()) {
      throw new Place(selection.inputs().get(0).file(), 1)
          .broken(
              Break.Kind.BEGINNING,
              firstSeq,
              "the stream begins at seq "
                  + firstSeq
                  + ", and no retention record accounts for the records before");
    }
  }

  private void requireEnd(KeysFile.@Nullable Entry newestKey) throws BrokenException, IOException {
    if (selection.scope() != Selection.Scope.SEGMENT) {
      chain.requireAnchorsReached(directory);
    } else {
      requireAnchorsInSegment(selection.inputs().get(0).file());
    }
    long keySeq = newestKey == null ? 0 : newestKey.record().seq();
    if (newestKey != null && keySeq > chain.signatures().lastSignedSeq()) {
      String found =
          keySeq > chain.lastSeq()
              ? "the stream ends at seq " + chain.lastSeq() + ": its end was cut off"
              : "the stream has no signature from there on: its end was rewritten";
      throw newestKey
          .place()
          .broken(
              Break.Kind.END,
              keySeq,
              "keys.jsonl shows a signed record at seq " + keySeq + ", but " + found);
    }
  }

  private void requireAnchorsInSegment(Path file) throws BrokenException, IOException {
    if (chain.history().endsSegmentAt(chain.lastSeq())) {
      Anchor beyond = chain.anchorBeyondNext(Place.of(file));
      if (beyond != null) {
        throw new IOException(
            file
                + ": the anchor at seq "
                + beyond.seq()
                + " lies in a later segment; verify the stream's directory");
      }
    }
    chain.requireAnchorsReached(file);
  }

  private static void requireName(SegmentName name, long seq, Place place) throws BrokenException {
    if (name.firstSeq() != seq) {
      throw place.broken(
          Break.Kind.SEGMENT_NAME,
          seq,
          "the segment is named for seq "
              + name.firstSeq()
              + ", but seq "
              + seq
              + " comes next: records are missing, or the file was renamed");
    }
  }
}
