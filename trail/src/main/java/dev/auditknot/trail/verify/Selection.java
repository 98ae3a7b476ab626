package dev.auditknot.trail.verify;

import static java.util.Objects.requireNonNull;

import dev.auditknot.trail.format.SegmentName;
import dev.auditknot.trail.read.parallel.Input;
import dev.auditknot.trail.read.parallel.Listing;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/** The segments that one attempt reads. Closing it closes their files. */
record Selection(Listing listing, Scope scope, List<Input> inputs) implements Closeable {
  /** Pruning takes the oldest first, and could outrun a reader that has just started. */
  private static final int HELD_OPEN = 64;

  /** How much of a stream is selected, which decides what can be asked of its beginning. */
  enum Scope {
    /** All that is there: it begins at seq 1, or was pruned. */
    WHOLE,
    /** The newest segments: keys.jsonl must lead up to them. */
    LAST,
    /** One file: keys.jsonl is used if it leads up to it. */
    SEGMENT,
    /** The segment with the newest record, in a time that does not grow with the stream. */
    NEWEST
  }

  static Selection last(Path directory, long records, Job job) throws IOException {
    Listing listing = Listing.of(job.source(), directory);
    Map<Long, List<SegmentName>> chosen = listing.holdingLast(records);
    return of(
        listing,
        chosen.size() < listing.segments().size() ? Scope.LAST : Scope.WHOLE,
        chosen.values(),
        job);
  }

  static Selection newest(Path directory, Job job) throws IOException {
    Listing listing = Listing.of(job.source(), directory);
    return of(listing, Scope.NEWEST, listing.holdingLast(1).values(), job);
  }

  static Selection segment(Path file, SegmentName name, Job job) throws IOException {
    Path directory = file.resolveSibling("");
    List<SegmentName> only = List.of(name);
    Listing listing =
        new Listing(
            job.source(),
            directory,
            List.of(),
            new TreeMap<>(Map.of(name.firstSeq(), only)),
            Set.of(name),
            List.of());
    return of(listing, Scope.SEGMENT, List.of(only), job);
  }

  Path directory() {
    return listing.directory();
  }

  Input lastInput() {
    return inputs.get(inputs.size() - 1);
  }

  List<SegmentName> formsOf(Input input) {
    return requireNonNull(listing.segments().get(input.name().firstSeq()));
  }

  @Override
  public void close() throws IOException {
    for (Input input : inputs) {
      input.close();
    }
  }

  private static Selection of(
      Listing listing, Scope scope, Collection<List<SegmentName>> chosen, Job job)
      throws IOException {
    List<Input> inputs =
        chosen.stream().map(forms -> job.segment(listing.directory(), forms.get(0))).toList();
    Selection selection = new Selection(listing, scope, inputs);
    try {
      for (Input input : inputs) {
        SegmentForms.chooseUnread(input, selection, job);
      }
      for (Input input : inputs.subList(0, Math.min(HELD_OPEN, inputs.size()))) {
        input.hold();
      }
    } catch (IOException e) {
      selection.close();
      throw e;
    }
    return selection;
  }
}
