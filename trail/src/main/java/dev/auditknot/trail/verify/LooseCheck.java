package dev.auditknot.trail.verify;

import dev.auditknot.trail.format.Format;
import dev.auditknot.trail.format.VerifyingKey;
import dev.auditknot.trail.read.MalformedTrailException;
import dev.auditknot.trail.read.Match;
import dev.auditknot.trail.read.RecordHead;
import dev.auditknot.trail.read.parallel.Damaged;
import dev.auditknot.trail.read.parallel.Input;
import dev.auditknot.trail.read.parallel.Run;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Verifies a file that is no segment, such as captured standard output, stream by stream.
 *
 * <p>A log system puts the same number of words before each line, and an application that quotes a
 * record puts more. So a line counts as the stream's own unless it has more words in front than the
 * stream's records have, and even then only an exact copy of a verified record is passed over.
 */
final class LooseCheck implements RunReader.Visitor {
  private static final int MAX_STREAMS = 10_000;

  private final Job job;
  private final Map<String, Chain> chains = new LinkedHashMap<>();
  private final Map<String, Integer> margins = new HashMap<>();
  private final Map<String, Break> breaks = new HashMap<>();
  private final SeenRecords seen = new SeenRecords();
  private final StrayLines strays = new StrayLines();
  private long skippedLines;

  private LooseCheck(Job job) {
    this.job = job;
  }

  /** Reads the file once, so it may be a pipe. */
  static TrailReport run(Path file, Job job) throws IOException {
    LooseCheck check = new LooseCheck(job);
    check.read(file);
    check.strays.breaks(check.chains, check.margins).forEach(check::breakStream);
    if (check.chains.isEmpty()) {
      throw new NoTrailException(
          file,
          check.strays.count() == 0
              ? "no line is a record as the agent writes it, or as Docker, containerd or journald store it"
              : "line " + check.strays.firstLine() + " looks like a record, but is damaged");
    }
    List<StreamReport> streams = new ArrayList<>();
    for (Chain chain : check.chains.values()) {
      try {
        chain.requireAnchorsReached(file);
      } catch (BrokenException e) {
        check.breaks.putIfAbsent(chain.stream(), e.found());
      }
      streams.add(chain.report(check.breaks.get(chain.stream()), List.of()));
    }
    return new TrailReport(streams, check.notes());
  }

  @Override
  public void visit(Run run, Place block) throws IOException {
    RecordHead record = run.first();
    if (breaks.containsKey(record.stream())) {
      return;
    }
    Chain chain = chains.get(record.stream());
    Place place = block.plus(run.firstLine());
    if (chain == null && run.margin() > 0 && !beginsStream(record)) {
      strays.foreign(run, lateBeginning(record, place).found());
      skippedLines += run.records();
      return;
    }
    try {
      if (chain == null) {
        add(begin(record, place), run, block);
      } else if (record.seq() > chain.lastSeq()) {
        add(chain, run, block);
      } else {
        repeated(chain, run, place);
      }
    } catch (BrokenException e) {
      breaks.put(record.stream(), e.found());
    }
  }

  @Override
  public void damaged(Damaged line, Place block) throws IOException {
    strays.damaged(line, block.plus(line.line()));
  }

  private void read(Path file) throws IOException {
    try (Input input = Input.loose(file);
        RunReader runs = new RunReader(List.of(input), job)) {
      long otherOutput = runs.read(input, this).skipped();
      skippedLines += otherOutput;
    } catch (BrokenException e) {
      // The file as such is unreadable; which stream that touches, if any, nobody can tell.
      throw new IOException(file + ", line " + e.found().line() + ": " + e.getMessage(), e);
    }
  }

  private void add(Chain chain, Run run, Place block) throws BrokenException, IOException {
    if (chain.lastSeq() > 0 && run.first().seq() > chain.lastSeq() + 1) {
      throw block
          .plus(run.firstLine())
          .outOfSequence(
              run.first().seq(),
              chain.lastSeq(),
              "missing or moved. A log system that drops or cuts lines does that too; journalctl needs --all");
    }
    margins.merge(chain.stream(), run.margin(), Math::min);
    chain.add(run, block);
    seen.add(run);
    for (Match match : run.matches()) {
      job.tap().accept(match);
    }
  }

  private void repeated(Chain chain, Run run, Place place) throws BrokenException {
    boolean copy = seen.hasAll(run);
    if (copy && run.margin() > margins.getOrDefault(chain.stream(), 0)) {
      strays.quoted(run, place);
      skippedLines += run.records();
      return;
    }
    throw place.outOfSequence(
        run.first().seq(),
        chain.lastSeq(),
        "repeated or moved. "
            + (copy
                ? "This one is an exact copy, as when a log is saved twice into one file, or its parts overlap"
                : "This one differs from the first: it was added, or " + Chain.CLONED));
  }

  private Chain begin(RecordHead first, Place place) throws BrokenException, IOException {
    if (chains.size() == MAX_STREAMS) {
      throw new IOException(
          place.file() + " holds more than " + Note.count(MAX_STREAMS, "stream") + "; split it");
    }
    Chain chain = new Chain(first.stream(), job);
    chains.put(first.stream(), chain);
    if (first.seq() > 1) {
      throw lateBeginning(first, place);
    }
    return chain;
  }

  /** The earlier break is the cause of the later. */
  private void breakStream(String stream, Break found) {
    chains.computeIfAbsent(stream, id -> new Chain(id, job));
    breaks.merge(stream, found, (one, other) -> one.line() <= other.line() ? one : other);
  }

  private static BrokenException lateBeginning(RecordHead first, Place place) {
    return place.broken(
        Break.Kind.BEGINNING,
        first.seq(),
        first.seq() == 1
            ? "the first record is not a start record that the stream's first key has signed"
            : "the stream begins at seq "
                + first.seq()
                + ": the records before are missing. Join the parts of a rotated log in order; give a"
                + " segment its own file name again");
  }

  private static boolean beginsStream(RecordHead record) {
    try {
      VerifyingKey key = record.streamKey();
      return key != null
          && record.prevHash().equals(Format.FIRST_PREV_HASH)
          && record.isSignedBy(key);
    } catch (MalformedTrailException e) {
      return false;
    }
  }

  private List<Note> notes() {
    List<Note> notes = new ArrayList<>();
    if (skippedLines > 0) {
      notes.add(
          new Note(
              Note.Kind.SKIPPED_LINES,
              "Skipped as other output, and covered by nothing: "
                  + Note.count(skippedLines, "line")
                  + "."));
    }
    if (strays.count() > 0) {
      notes.add(
          new Note(
              Note.Kind.SKIPPED_RECORDS,
              "Among them, with a record that is quoted, unfinished or damaged: "
                  + Note.count(strays.count(), "line")
                  + ", from line "
                  + strays.firstLine()
                  + " on."));
    }
    return notes;
  }
}
