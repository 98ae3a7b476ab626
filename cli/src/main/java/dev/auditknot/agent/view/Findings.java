package dev.auditknot.agent.view;

import dev.auditknot.agent.report.coverage.Outages;
import dev.auditknot.agent.report.gather.Entry;
import dev.auditknot.agent.report.page.Ref;
import dev.auditknot.trail.format.SystemAction;
import dev.auditknot.trail.query.Filter;
import dev.auditknot.trail.query.TrailRecord;
import dev.auditknot.trail.read.RecordHead;
import dev.auditknot.trail.verify.Note;
import dev.auditknot.trail.verify.StreamReport;
import dev.auditknot.trail.verify.TrailReport;
import java.io.IOException;
import java.time.Duration;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.LongConsumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What one check of the whole trail found. For a tenant it holds figures of their records only. */
final class Findings {
  /** An idle agent writes a record this often, so a shorter silence at the end means nothing. */
  private static final long QUIET_MILLIS = Duration.ofMinutes(15).toMillis();

  final long checkedMillis = System.currentTimeMillis();
  private final boolean confined;
  private final Outages runs = new Outages();
  private final Map<String, long[]> spanOfService = new TreeMap<>();
  private final Map<String, Position> newestOwn = new HashMap<>();
  private final Set<String> ownServices = new HashSet<>();
  private TrailReport report = new TrailReport(List.of(), List.of());
  private List<Outages.Outage> outages = List.of();
  private long ownRecords;
  private long ownErased;

  /** Where a record is, without its bytes: a fleet may have very many streams. */
  record Position(long seq, long millis, String service) {
    static Position of(TrailRecord record) {
      return new Position(record.seq(), record.time().toEpochMilli(), record.service());
    }
  }

  private Findings(boolean confined) {
    this.confined = confined;
  }

  static Findings read(ViewedTrail trail, LongConsumer progress) throws IOException {
    Findings findings = new Findings(trail.isConfined());
    Filter system = Filter.ALL.withSystem().action(SystemAction.PREFIX + "*");
    Filter wanted = trail.isConfined() ? system.or(trail.filters.ofTenants(Filter.ALL)) : system;
    findings.finish(trail.read(progress).query(wanted, findings::accept));
    return findings;
  }

  List<StreamReport> broken() {
    return report.streams().stream().filter(stream -> stream.broken() != null).toList();
  }

  /** The streams that the reader has records in. */
  List<StreamReport> streams() {
    return report.streams().stream()
        .filter(stream -> !confined || newestOwn.containsKey(stream.stream()))
        .toList();
  }

  /** Whether any stream has such a note, since what was not read may be anyone's. */
  boolean anywhere(Note.Kind kind) {
    return report.hasNote(kind);
  }

  boolean has(Note.Kind kind) {
    return confined ? streams().stream().anyMatch(stream -> stream.hasNote(kind)) : anywhere(kind);
  }

  long records() {
    return confined ? ownRecords : report.streams().stream().mapToLong(StreamReport::records).sum();
  }

  long erased() {
    return confined ? ownErased : report.erasedRecords();
  }

  /** Whether a stream ends in records of the reader that nothing proves. */
  boolean endsUnsigned() {
    return streams().stream()
        .anyMatch(
            stream -> {
              Position own = newestOwn.get(stream.stream());
              return !stream.isProven(own == null ? stream.lastSeq() : own.seq());
            });
  }

  /** A tenant's last record in a stream. */
  @Nullable Position newestOwn(String stream) {
    return newestOwn.get(stream);
  }

  /** The times in which a service had no agent, the longest first. */
  List<Outages.Outage> outages() {
    return outages;
  }

  /** The verifier's own words, which speak of whole streams. */
  List<String> notes() {
    return confined
        ? List.of()
        : Stream.concat(
                report.notes().stream().map(Note::text),
                report.streams().stream()
                    .flatMap(
                        stream ->
                            stream.notes().stream()
                                .map(
                                    note ->
                                        stream.service()
                                            + ", stream "
                                            + Ref.abbreviate(stream.stream())
                                            + ": "
                                            + note.text())))
            .limit(30)
            .map(Text::of)
            .toList();
  }

  private void accept(TrailRecord record) {
    if (!record.isSystem()) {
      ownRecords++;
      ownErased += record.isErased() ? 1 : 0;
      newestOwn.put(record.stream(), Position.of(record));
      ownServices.add(record.service());
    } else if (!RecordHead.isLogService(record.service())) {
      Entry entry = Entry.of(record);
      runs.accept(entry);
      long[] span =
          spanOfService.computeIfAbsent(
              entry.service(), name -> new long[] {entry.millis(), entry.millis()});
      span[0] = Math.min(span[0], entry.millis());
      span[1] = Math.max(span[1], entry.millis());
    }
  }

  private void finish(TrailReport read) {
    report = read;
    runs.finish(read);
    // An export of single records lacks the starts and stops that would tell.
    boolean excerpt = read.hasNote(Note.Kind.EXCERPT);
    spanOfService
        .keySet()
        .removeIf(service -> excerpt || (confined && !ownServices.contains(service)));
    long end = spanOfService.values().stream().mapToLong(span -> span[1]).max().orElse(0);
    outages =
        spanOfService.entrySet().stream()
            .flatMap(service -> runs.of(service.getKey(), service.getValue()[0], end).stream())
            .filter(outage -> outage.before() != null && !outage.unread())
            .filter(outage -> outage.toMillis() < end || end - outage.fromMillis() > QUIET_MILLIS)
            .sorted(Comparator.comparingLong(outage -> outage.fromMillis() - outage.toMillis()))
            .toList();
  }
}
