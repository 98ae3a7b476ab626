package dev.auditknot.trail.verify;

import dev.auditknot.trail.format.CollectorPolicy;
import dev.auditknot.trail.format.SystemAction;
import dev.auditknot.trail.read.Match;
import dev.auditknot.trail.read.RecordHead;
import dev.auditknot.trail.read.RecordParser;
import dev.auditknot.trail.read.RecordScanner;
import dev.auditknot.trail.read.Tap;
import dev.auditknot.trail.read.parallel.Workers;
import dev.auditknot.trail.read.source.Source;
import java.io.IOException;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The logs of the collectors that the auditor has named, each verified whole before anything in it
 * counts. A log that was not named has no say: anyone can make one up. Any thread may use it.
 */
final class CollectorLogs {
  /**
   * One log as it was read. One that cannot be believed has a fault, and no policy.
   *
   * @param gone by stream and reason, the greatest seq through which it says records are gone
   */
  record Log(String id, @Nullable CollectorPolicy policy, Map<String, Long> gone, String fault) {
    boolean says(String stream, String reason, long throughSeq) {
      return gone.getOrDefault(stream + " " + reason, 0L) >= throughSeq;
    }
  }

  private record Read(Log log, Map<String, Long> sizes) {}

  private final Map<Path, Read> known = new HashMap<>();

  /**
   * The named logs that lie beside a stream.
   *
   * @param anew whether to look for changes, which a running collector makes
   */
  synchronized List<Log> beside(Path stream, Job job, boolean anew) throws IOException {
    Path here = job.source().equals(Source.DISK) ? stream.toAbsolutePath().normalize() : stream;
    List<Log> logs = new ArrayList<>();
    for (String id : job.options().collectors) {
      Path directory = here.resolveSibling(id);
      Read read = known.get(directory);
      if (read == null || anew) {
        Map<String, Long> sizes = sizes(directory, job);
        if (read == null || !read.sizes().equals(sizes)) {
          read =
              new Read(
                  sizes.isEmpty() ? voided(id, "is not there") : read(id, directory, job), sizes);
          known.put(directory, read);
        }
      }
      logs.add(read.log());
    }
    return logs;
  }

  /** Whether one of them may have encrypted the stream. */
  boolean encrypt(Path stream, Job job) throws IOException {
    return beside(stream, job, false).stream()
        .map(Log::policy)
        .anyMatch(policy -> policy != null && policy.encrypts());
  }

  private static Map<String, Long> sizes(Path directory, Job job) throws IOException {
    Map<String, Long> sizes = new HashMap<>();
    try {
      for (String name : job.source().names(directory)) {
        sizes.put(name, job.source().size(directory.resolve(name)));
      }
    } catch (NoSuchFileException | NotDirectoryException e) {
      // The caller says that it is missing.
    }
    return sizes;
  }

  private static Log read(String id, Path directory, Job job) throws IOException {
    Entries entries = new Entries();
    VerifyOptions options = VerifyOptions.DEFAULTS.withAnchors(job.anchorsOf(id));
    // Workers of its own, since the job's may all be waiting for this.
    try (Workers workers = new Workers()) {
      Break broken =
          new StreamCheck(directory, Job.of(options, workers, entries).in(job.source()))
              .run()
              .broken();
      if (broken != null) {
        return voided(id, "is broken");
      }
    }
    return entries.policy == null || entries.foreign
        ? voided(id, "is no collector's log")
        : new Log(id, entries.policy, entries.gone, "");
  }

  private static Log voided(String id, String fault) {
    return new Log(id, null, Map.of(), fault);
  }

  private static final class Entries implements Tap {
    final Map<String, Long> gone = new HashMap<>();
    @Nullable CollectorPolicy policy;
    boolean foreign;

    @Override
    public boolean matches(RecordScanner record) {
      return true;
    }

    @Override
    public void accept(Match match) throws IOException {
      RecordHead record = RecordParser.parse(match.line());
      foreign |= record.systemAction() == null || !record.service().equals(CollectorPolicy.SERVICE);
      if (record.seq() == 1) {
        policy = CollectorPolicy.in(record.detail());
      } else if (record.systemAction() == SystemAction.REMOVAL) {
        Map<?, ?> detail = record.detail();
        if (detail.get("through_seq") instanceof Long seq) {
          gone.merge(detail.get("stream") + " " + detail.get("reason"), seq, Math::max);
        }
      }
    }
  }
}
