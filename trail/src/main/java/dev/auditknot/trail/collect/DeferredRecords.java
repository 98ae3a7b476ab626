package dev.auditknot.trail.collect;

import dev.auditknot.trail.format.Format;
import dev.auditknot.trail.read.RecordHead;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.UUID;

/**
 * Keeps records whose stream is locked, for whoever gets the lock next. So a collector that hangs
 * with a lock holds up that stream alone.
 */
final class DeferredRecords {
  private final TargetTrail target;

  DeferredRecords(TargetTrail target) {
    this.target = target;
  }

  /** The spools of each stream that has some, by first seq. */
  Map<String, List<LineFile>> byStream() throws IOException {
    Map<String, List<LineFile>> found = new HashMap<>();
    for (String name : target.spools(TargetTrail.Folder.DEFERRED)) {
      String stream = name.split("-", -1)[0];
      if (Format.isStreamId(stream)) {
        found
            .computeIfAbsent(stream, id -> new ArrayList<>())
            .add(target.spool(TargetTrail.Folder.DEFERRED, name));
      }
    }
    return found;
  }

  void add(List<Arrival> arrivals) throws IOException {
    if (arrivals.isEmpty()) {
      return;
    }
    RecordHead first = arrivals.get(0).record();
    String name =
        String.format(Locale.ROOT, "%s-%016d-%s", first.stream(), first.seq(), UUID.randomUUID());
    LineFile spool = target.spool(TargetTrail.Folder.DEFERRED, name);
    LineFile draft = spool.draft();
    for (Arrival arrival : arrivals) {
      draft.add(arrival.record().line());
    }
    spool.replaceWith(draft);
  }

  /** Empty if another collector has taken them meanwhile. */
  static List<Arrival> read(LineFile spool) throws IOException {
    List<Arrival> arrivals = new ArrayList<>();
    spool.forEach(record -> arrivals.add(new Arrival(record, "a deferred batch")));
    return arrivals;
  }
}
