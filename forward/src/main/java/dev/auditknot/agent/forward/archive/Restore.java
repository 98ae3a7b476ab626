package dev.auditknot.agent.forward.archive;

import dev.auditknot.agent.config.OptionException;
import dev.auditknot.agent.forward.store.Bucket;
import dev.auditknot.agent.forward.store.BucketException;
import dev.auditknot.trail.read.RecordHead;
import dev.auditknot.trail.read.Tap;
import dev.auditknot.trail.verify.Reading;
import dev.auditknot.trail.verify.TrailReport;
import dev.auditknot.trail.verify.VerifyOptions;
import dev.auditknot.trail.write.LocalDisk;
import dev.auditknot.trail.write.Modes;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;

/** Fetches an archive's streams into an empty directory, and verifies them. */
public final class Restore {
  private final Path directory;
  private final Period period;
  private final boolean decrypts;

  /** The seq that each restored stream has to begin with. */
  private final Map<String, Long> firstSeqs = new HashMap<>();

  /** {@code decrypts} tells whether {@link #verify} will be given a secret key. */
  public Restore(Path directory, Period period, boolean decrypts) {
    this.decrypts = decrypts;
    this.directory = directory;
    this.period = period;
  }

  /**
   * Returns how many streams were restored.
   *
   * @param streams the ids to fetch; with none, all
   * @param findings takes each sign that the bucket is not as the uploads left it
   */
  public int fetch(Archive archive, Set<String> streams, Consumer<String> findings)
      throws IOException {
    try (Bucket bucket = archive.open()) {
      Catalogue catalogue = list(archive, bucket, streams);
      if (!catalogue.foreign.isEmpty()) {
        int more = catalogue.foreign.size() - 1;
        findings.accept(
            OptionException.quote(catalogue.foreign.iterator().next())
                + (more == 0 ? " is" : " and " + more + " more are")
                + " no part of a trail; left out");
      }
      if (!catalogue.streams.isEmpty() && Files.notExists(directory)) {
        Files.createDirectories(directory);
        new LocalDisk(Runnable::run).setMode(directory, Modes.OWNER_ONLY.directory());
      }
      Downloads downloads = new Downloads(bucket, findings);
      for (Map.Entry<String, Map<String, Catalogue.Item>> stream : catalogue.streams.entrySet()) {
        long firstSeq =
            new StreamRestore(
                    directory.resolve(stream.getKey()),
                    stream.getValue().values(),
                    period,
                    downloads)
                .run(decrypts);
        if (firstSeq > 0) {
          firstSeqs.put(stream.getKey(), firstSeq);
        }
      }
    }
    return firstSeqs.size();
  }

  /** By all rules of {@code verify}, except that a period needs no segment from before it. */
  public TrailReport verify(VerifyOptions options) throws IOException {
    Tap fromThePeriodOn =
        new Tap() {
          @Override
          public boolean skips() {
            return !period.isAll();
          }

          @Override
          public boolean needs(RecordHead closing, long minMillis, long maxMillis) {
            return closing.seq() >= firstSeqs.getOrDefault(closing.stream(), 1L);
          }
        };
    try (Reading reading = new Reading(directory, options, fromThePeriodOn)) {
      return reading.read();
    }
  }

  private static Catalogue list(Archive archive, Bucket bucket, Set<String> streams)
      throws IOException {
    Catalogue catalogue;
    try {
      catalogue = new Catalogue(bucket, archive.prefix(), streams);
    } catch (BucketException e) {
      throw new IOException(
          "cannot list " + archive.target().url() + " (" + e.getMessage() + ")", e);
    }
    for (String stream : streams) {
      if (!catalogue.streams.containsKey(stream)) {
        throw new IOException(archive.target().url() + " has no stream " + stream);
      }
    }
    return catalogue;
  }
}
