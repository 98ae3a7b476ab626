package dev.auditknot.trail.erase;

import dev.auditknot.trail.format.VerifyingKey;
import dev.auditknot.trail.query.TrailRecord;
import dev.auditknot.trail.read.parallel.Listing;
import dev.auditknot.trail.read.source.Source;
import dev.auditknot.trail.verify.Break;
import dev.auditknot.trail.verify.Note;
import dev.auditknot.trail.verify.Reading;
import dev.auditknot.trail.verify.StreamReport;
import dev.auditknot.trail.verify.TrailReport;
import dev.auditknot.trail.write.ServiceStreams;
import dev.auditknot.trail.write.StreamFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;

/**
 * Erases from a trail's directory. It verifies and surveys first, and refuses whatever it can
 * foresee before it changes a byte. After any failure the trail verifies, and another run goes on.
 */
public final class Eraser {
  private final Path path;
  private final Plan plan;
  private final Survey survey;
  private final TrailReport report;
  private final List<StreamErasure> streams = new ArrayList<>();
  private final Remains remains = new Remains();
  private boolean begun;

  /** Reads the trail, and shows the listener each record that is to be erased. */
  public Eraser(Path path, Plan plan, Consumer<TrailRecord> listener) throws IOException {
    if (Files.isRegularFile(path)) {
      throw new IOException(
          path + " is a file; name a trail's or a stream's directory, and unpack an archive first");
    }
    this.path = path.toRealPath();
    this.plan = plan;
    survey = new Survey(plan.choice(), plan.subject(), listener);
    List<VerifyingKey> trusted = new ArrayList<>(plan.reading().erasureKeys());
    trusted.addAll(plan.choice().keys());
    try (Reading reading = new Reading(path, plan.reading().withErasureKeys(trusted), survey)) {
      report = reading.read();
    }
    Map<String, Path> directories = directories();
    for (StreamReport stream : report.streams()) {
      requireReadable(stream);
      Path directory = directories.getOrDefault(stream.stream(), this.path);
      if (stream.broken() != null) {
        remains.broken(stream);
      } else {
        Survey.Found found = survey.of(stream.stream());
        remains.passedOver(stream.stream(), found);
        streams.add(new StreamErasure(directory, stream.stream(), found.taken, plan, remains));
      }
    }
    survey.requirePlaces();
  }

  /** The erasure keys that the streams of a trail name in their first records. */
  public static List<VerifyingKey> namedKeys(Path path) throws IOException {
    List<Path> directories = new ArrayList<>(List.of(path));
    if (Files.isDirectory(path)) {
      directories.addAll(Listing.of(Source.DISK, path).streams());
    }
    return directories.stream()
        .map(ServiceStreams::erasureKey)
        .filter(Objects::nonNull)
        .distinct()
        .toList();
  }

  /** What {@link #erase} would do. */
  public Outcome foresee() throws IOException {
    long records = streams.stream().mapToLong(StreamErasure::records).sum();
    long files = sideFiles().toClear().size();
    return new Outcome(report, records, survey.erasedBefore(), files, remains.all(), List.of());
  }

  public Outcome erase() throws IOException {
    List<StreamErasure> work = new ArrayList<>();
    for (StreamErasure stream : streams) {
      if (stream.prepare()) {
        work.add(stream);
      }
    }
    List<String> needKey = requireRightKey(work);
    SideFiles side = sideFiles();
    List<Path> toClear = side.toClear();
    Preflight.check(work, toClear, plan.disk());
    long records = 0;
    long files = 0;
    boolean any = !work.isEmpty() || !toClear.isEmpty();
    try (ReceiptFile receipt = new ReceiptFile(any ? plan.receipt() : null, plan.disk())) {
      begun = true;
      for (StreamErasure stream : work) {
        records += stream.erase(receipt);
        files += stream.leftoversRemoved();
      }
      // Finishing a stream may have moved a torn line to a file of its own.
      for (Path file : work.isEmpty() ? toClear : side.toClearNow()) {
        files += side.clear(file, receipt) ? 1 : 0;
      }
    }
    return new Outcome(report, records, survey.erasedBefore(), files, remains.all(), needKey);
  }

  /** Whether a failure of {@link #erase} may have come after a change. */
  public boolean hasBegun() {
    return begun;
  }

  private SideFiles sideFiles() {
    return new SideFiles(path, plan, remains);
  }

  private Map<String, Path> directories() throws IOException {
    Map<String, Path> byId = new HashMap<>();
    for (Path stream : Listing.of(Source.DISK, path).streams()) {
      byId.put(StreamFiles.name(stream).toLowerCase(Locale.ROOT), stream);
    }
    return byId;
  }

  private static void requireReadable(StreamReport stream) throws IOException {
    if (stream.hasNote(Note.Kind.ENCRYPTED)) {
      throw new IOException(
          "stream " + stream.stream() + " has encrypted segments; give --decrypt KEYFILE");
    }
  }

  /**
   * Refuses a key whose erased lines would break a stream for good. Returns the streams that do not
   * name the key, so that readers must be given it.
   */
  private List<String> requireRightKey(List<StreamErasure> work) throws IOException {
    List<VerifyingKey> named = namedKeys(path);
    List<VerifyingKey> meant = plan.reading().erasureKeys();
    List<String> needKey = new ArrayList<>();
    for (StreamReport stream : report.streams()) {
      Break broken = stream.broken();
      if (broken != null
          && broken.kind() == Break.Kind.ERASURE
          && !meant.containsAll(plan.choice().keys())) {
        throw new IOException(
            "record "
                + stream.stream()
                + ":"
                + broken.seq()
                + " was erased with another key, or is forged. Use that key; or, to change keys, give the public halves of both with --erasure-key");
      }
    }
    for (StreamErasure stream : work) {
      VerifyingKey own = ServiceStreams.erasureKey(stream.directory());
      List<VerifyingKey> expected = own == null ? named : List.of(own);
      boolean fits =
          plan.choice().keys().stream()
              .anyMatch(key -> expected.contains(key) || meant.contains(key));
      if (!fits && !expected.isEmpty() && stream.records() > 0) {
        throw new IOException(
            "the trail names another erasure key, "
                + expected.get(0)
                + ". Use that key; or, to change keys, also give this one's public half with --erasure-key");
      }
      if (stream.records() > 0 && (own == null || !plan.choice().keys().contains(own))) {
        needKey.add(stream.id());
      }
    }
    return needKey;
  }
}
