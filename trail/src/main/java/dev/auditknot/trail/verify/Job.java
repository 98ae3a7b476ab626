package dev.auditknot.trail.verify;

import dev.auditknot.trail.format.SegmentName;
import dev.auditknot.trail.read.Tap;
import dev.auditknot.trail.read.parallel.BlockScanner;
import dev.auditknot.trail.read.parallel.Input;
import dev.auditknot.trail.read.parallel.Workers;
import dev.auditknot.trail.read.source.Source;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** What all parts of one verification share. */
record Job(
    Source source,
    VerifyOptions options,
    Workers workers,
    Tap tap,
    Map<String, List<Anchor>> anchors,
    long[] anchoredSeqs,
    CollectorLogs collectorLogs) {

  static Job of(VerifyOptions options, Workers workers, Tap tap) {
    Map<String, List<Anchor>> byStream =
        options.anchors.stream()
            .sorted(Comparator.comparingLong(Anchor::seq))
            .collect(Collectors.groupingBy(Anchor::stream, TreeMap::new, Collectors.toList()));
    long[] seqs = options.anchors.stream().mapToLong(Anchor::seq).sorted().distinct().toArray();
    return new Job(Source.DISK, options, workers, tap, byStream, seqs, new CollectorLogs());
  }

  Job in(Source other) {
    return new Job(other, options, workers, tap, anchors, anchoredSeqs, collectorLogs);
  }

  Job withoutIdentity() {
    return new Job(
        source, options.withoutIdentity(), workers, tap, anchors, anchoredSeqs, collectorLogs);
  }

  Input segment(Path directory, SegmentName name) {
    return Input.segment(source, directory, name, options.secretKeys.readers());
  }

  BlockScanner newScanner() {
    return new BlockScanner(anchoredSeqs, tap);
  }

  /** In the order of their seqs. */
  List<Anchor> anchorsOf(String stream) {
    return anchors.getOrDefault(stream, List.of());
  }
}
