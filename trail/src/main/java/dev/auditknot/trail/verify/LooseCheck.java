package dev.auditknot.trail.verify;

import dev.auditknot.trail.format.Format;
import dev.auditknot.trail.format.VerifyingKey;
import dev.auditknot.trail.read.MalformedTrailException;
import dev.auditknot.trail.read.Match;
import dev.auditknot.trail.read.RecordHead;
import dev.auditknot.trail.read.parallel.Input;
import dev.auditknot.trail.read.parallel.Run;
import dev.auditknot.trail.read.parallel.Skipped;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Verifies a file that is no segment, such as captured standard output, stream by stream. */
final class LooseCheck {
  private static final int MAX_STREAMS = 10_000;

  private final Job job;
  private final Map<String, Chain> chains = new LinkedHashMap<>();
  private final Map<String, Break> breaks = new HashMap<>();
  private Skipped unchained = Skipped.NONE;

  private LooseCheck(Job job) {
    this.job = job;
  }

  /** Reads the file once, so it may be a pipe. */
  static TrailReport run(Path file, Job job) throws IOException {
    LooseCheck check = new LooseCheck(job);
    Skipped skipped = check.read(file);
    if (check.chains.isEmpty()) {
      throw new NoTrailException(
          file,
          skipped.suspects() == 0
              ? "no line is a record as the agent writes it; unwrap lines that a log system has quoted, as docker logs does"
              : "line "
                  + skipped.firstSuspectLine()
                  + " looks like a record, but is damaged or is not the first of its stream");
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
    return new TrailReport(streams, notes(skipped));
  }

  private Skipped read(Path file) throws IOException {
    try (Input input = Input.loose(file);
        RunReader runs = new RunReader(List.of(input), job)) {
      return runs.read(input, this::add).skipped().plus(unchained, 0);
    } catch (BrokenException e) {
      // The file as such is unreadable; which stream that touches, if any, nobody can tell.
      throw new IOException(file + ", line " + e.found().line() + ": " + e.getMessage(), e);
    }
  }

  private void add(Run run, Place block) throws IOException {
    RecordHead record = run.first();
    if (breaks.containsKey(record.stream())) {
      return;
    }
    Chain chain = chains.get(record.stream());
    Place place = block.plus(run.firstLine());
    // Behind other text it may be a record that the application quotes.
    if (run.embedded() && !(chain == null ? beginsStream(record) : chain.isContinuedBy(record))) {
      unchained = unchained.plus(Skipped.suspect(place.line()), 0);
      return;
    }
    try {
      (chain == null ? begin(record, place) : chain).add(run, block);
      for (Match match : run.matches()) {
        job.tap().accept(match);
      }
    } catch (BrokenException e) {
      breaks.put(record.stream(), e.found());
    }
  }

  private Chain begin(RecordHead first, Place place) throws BrokenException, IOException {
    if (chains.size() == MAX_STREAMS) {
      throw new IOException(
          place.file() + " holds more than " + Note.count(MAX_STREAMS, "stream") + "; split it");
    }
    Chain chain = new Chain(first.stream(), job);
    chains.put(first.stream(), chain);
    if (first.seq() > 1) {
      throw place.broken(
          Break.Kind.BEGINNING,
          first.seq(),
          "the stream begins at seq "
              + first.seq()
              + ": the records before are missing. Join the parts of a rotated log in order; give a"
              + " segment its own file name again");
    }
    return chain;
  }

  private static boolean beginsStream(RecordHead record) {
    try {
      VerifyingKey key = record.firstKey();
      return key != null
          && key.streamId().equals(record.stream())
          && record.prevHash().equals(Format.FIRST_PREV_HASH)
          && record.isSignedBy(key);
    } catch (MalformedTrailException e) {
      return false;
    }
  }

  private static List<Note> notes(Skipped skipped) {
    List<Note> notes = new ArrayList<>();
    if (skipped.lines() > 0) {
      notes.add(
          new Note(
              Note.Kind.SKIPPED_LINES,
              "Skipped as other output, and covered by nothing: "
                  + Note.count(skipped.lines(), "line")
                  + "."));
    }
    if (skipped.suspects() > 0) {
      notes.add(
          new Note(
              Note.Kind.SKIPPED_RECORDS,
              "Among them, with a damaged record or one that continues no chain: "
                  + Note.count(skipped.suspects(), "line")
                  + ", from line "
                  + skipped.firstSuspectLine()
                  + " on. Look at them: a stream may have been changed there."));
    }
    return notes;
  }
}
