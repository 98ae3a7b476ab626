package dev.auditknot.trail.verify;

import static java.util.Objects.requireNonNull;

import dev.auditknot.trail.format.CollectorPolicy;
import dev.auditknot.trail.format.Timestamps;
import dev.auditknot.trail.read.RecordHead;
import dev.auditknot.trail.read.source.Source;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * The rules for a stream in a collector's trail, in one attempt. Once the auditor names a
 * collector, its log must account for a missing beginning: the source's retention records alone
 * would excuse whoever deleted the same part of the copy. With no collector named, the source's
 * word decides.
 */
final class CollectedCopy {
  /** How far the verifier's clock may be behind the collector's. */
  private static final long SKEW_MILLIS = TimeUnit.MINUTES.toMillis(5);

  private static final long UNDATED = Long.MAX_VALUE;

  private final Path directory;
  private final Job job;

  private @Nullable Note pruned;
  private @Nullable Note caveat;
  private @Nullable Note neverHeld;
  private String objection = "";

  CollectedCopy(Path directory, Job job) {
    this.directory = directory;
    this.job = job;
  }

  boolean isNamed() {
    return !job.options().collectors.isEmpty();
  }

  /**
   * Asks the logs about the records before this one.
   *
   * @param first null if it is in a segment that is not read
   */
  void begin(Anchor at, @Nullable RecordHead first) throws IOException {
    if (isNamed() && at.seq() > 1) {
      long newestMillis = newestGone(at, first);
      ask(job.collectorLogs().beside(directory, job, false), at, newestMillis);
      if (pruned == null) {
        ask(job.collectorLogs().beside(directory, job, true), at, newestMillis);
      }
    }
  }

  /** Whether the missing beginning is accounted for, given what the source says of it. */
  boolean accounts(boolean bySource) {
    return pruned != null || (bySource && restsOnSource());
  }

  /** Whether the source's retention records count. */
  boolean restsOnSource() {
    return pruned == null && (!isNamed() || neverHeld != null);
  }

  /** What to add to the break, where nothing accounts for the beginning. */
  String objection() {
    if (isNamed()) {
      return neverHeld != null ? "" : " in the collector's log" + objection;
    }
    return job.source().equals(Source.DISK)
            && Files.isDirectory(directory.toAbsolutePath().normalize().resolveSibling("collect"))
        ? ". If a collector pruned them, give --collector with the id of its log"
        : "";
  }

  /** For a beginning that is missing and accounted for. */
  void addNotes(List<Note> notes) {
    if (pruned != null) {
      notes.addAll(0, List.of(pruned, requireNonNull(caveat)));
    } else if (neverHeld != null) {
      notes.add(neverHeld);
    }
  }

  /** Throws unless the stream with this id is a collector's log, and describes its policy. */
  Note describeLog(String id) throws BrokenException, IOException {
    CollectorLogs.Log log =
        job.collectorLogs().beside(directory, job, false).stream()
            .filter(each -> each.id().equals(id))
            .findFirst()
            .orElseThrow();
    CollectorPolicy policy = log.policy();
    if (policy == null) {
      throw Place.of(directory)
          .broken(Break.Kind.IDENTITY, 0, "it is named as a collector's log, but " + log.fault());
    }
    return new Note(
        Note.Kind.COLLECTOR_LOG,
        "This is a collector's log, and is believed because it was named. It may delete "
            + (policy.limitsAge() ? "records older than " + age(policy) : "nothing for its age")
            + (policy.limitsSize() ? ", and any to keep within " + size(policy) : "")
            + (policy.encrypts() ? "; and it encrypts." : "."));
  }

  private void ask(List<CollectorLogs.Log> logs, Anchor at, long newestMillis) {
    long goneSeq = at.seq() - 1;
    objection = "";
    for (CollectorLogs.Log log : logs) {
      CollectorPolicy policy = log.policy();
      if (policy == null) {
        objection += ". The log " + log.id() + " " + log.fault();
      } else if (pruned == null && log.says(at.stream(), CollectorPolicy.PRUNED, goneSeq)) {
        judge(log.id(), policy, goneSeq, newestMillis);
      } else if (log.says(at.stream(), CollectorPolicy.NEVER_HELD, goneSeq)) {
        neverHeld =
            new Note(
                Note.Kind.COLLECTOR,
                "That the copy never held "
                    + Note.range(1, goneSeq)
                    + " while this log was kept rests on the word of the collector "
                    + log.id()
                    + ".");
      }
    }
  }

  /**
   * Accepts a removal only within the log's policy, so an early one shows even with a stolen key.
   */
  private void judge(String id, CollectorPolicy policy, long goneSeq, long newestMillis) {
    if (newestMillis == UNDATED) {
      objection += ". The log " + id + " has one, but no signed record of the source dates them";
      return;
    }
    String newest = Timestamps.format(newestMillis);
    boolean expired =
        policy.limitsAge()
            && newestMillis <= System.currentTimeMillis() + SKEW_MILLIS - policy.maxAgeMillis();
    if (!expired && !policy.limitsSize()) {
      objection +=
          ". The log " + id + " has one that its policy does not allow: they reach up to " + newest;
      return;
    }
    pruned =
        new Note(
            Note.Kind.PRUNED,
            "The collector "
                + id
                + " deleted "
                + Note.range(1, goneSeq)
                + ", with records up to "
                + newest
                + " by the source's signature. Its log accounts for that, but not for what they held.");
    caveat =
        new Note(
            Note.Kind.COLLECTOR,
            expired
                ? "They are gone on the collector's word, not the source's. By now they are older than the "
                    + age(policy)
                    + " for which it keeps records."
                : "They are gone on the collector's word alone, to keep within "
                    + size(policy)
                    + ". Nothing shows that this was needed: whoever has its key could say the same.");
  }

  /**
   * The time of the newest record that is gone, by the source's signatures. It goes through
   * keys.jsonl as the chain does, so the chain checks each record that counts here.
   */
  private long newestGone(Anchor at, @Nullable RecordHead first) throws IOException {
    AtomicLong lastSeq = new AtomicLong();
    AtomicLong latestMillis = new AtomicLong(Long.MIN_VALUE);
    AtomicLong closedMillis = new AtomicLong(UNDATED);
    KeysFile.in(job.source(), directory)
        .<RuntimeException>forEach(
            (record, place) -> {
              boolean next = lastSeq.get() == 0 ? record.seq() == 1 : record.seq() > lastSeq.get();
              if (!next
                  || !record.signed()
                  || !record.stream().equals(at.stream())
                  || record.seq() >= at.seq()) {
                return;
              }
              lastSeq.set(record.seq());
              Span span =
                  record.hash().equals(at.prevHash()) ? Span.closedBy(record, Map.of()) : null;
              if (span != null) {
                closedMillis.set(Math.max(latestMillis.get(), span.activeUntilMillis()));
              }
              latestMillis.accumulateAndGet(record.timestampMillis(), Math::max);
            });
    return closedMillis.get() == UNDATED && first != null && first.signed()
        ? Math.max(latestMillis.get(), first.timestampMillis())
        : closedMillis.get();
  }

  private static String age(CollectorPolicy policy) {
    Duration age = Duration.ofMillis(policy.maxAgeMillis());
    return age.equals(Duration.ofDays(age.toDays()))
        ? Note.count(age.toDays(), "day")
        : age.toString().substring(2).toLowerCase(Locale.ROOT);
  }

  private static String size(CollectorPolicy policy) {
    return Note.count(policy.maxBytes(), "byte");
  }
}
