package dev.auditknot.trail.collect;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.util.Objects.requireNonNull;

import dev.auditknot.trail.format.CollectorPolicy;
import dev.auditknot.trail.format.Format;
import dev.auditknot.trail.format.SegmentName;
import dev.auditknot.trail.format.VerifyingKey;
import dev.auditknot.trail.read.RecordHead;
import dev.auditknot.trail.write.Author;
import dev.auditknot.trail.write.Clocks;
import dev.auditknot.trail.write.CollectorLog;
import dev.auditknot.trail.write.Disk;
import dev.auditknot.trail.write.Faults;
import dev.auditknot.trail.write.Modes;
import dev.auditknot.trail.write.Recipients;
import dev.auditknot.trail.write.Sealer;
import dev.auditknot.trail.write.ServiceStreams;
import dev.auditknot.trail.write.StreamFiles;
import dev.auditknot.trail.write.TrailSettings;
import dev.auditknot.trail.write.WorkingDirectory;
import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The trail that is collected into. All that is not proven part of a stream is in its collect/. */
final class TargetTrail {
  private static final String COLLECT = "collect";
  private static final String LINES = ".jsonl";

  private final CollectSettings settings;
  private final TrailSettings writing;
  private final Sealer sealer;
  private final @Nullable CollectorLog log;
  private final @Nullable Recipients recipients;

  /** The folders in collect/. */
  enum Folder {
    ALARMS,
    /** Evidence: what will never be part of a stream. */
    ASIDE,
    /** Records that came while another collector held their stream's lock. */
    DEFERRED,
    LOCKS,
    /** Records that do not fit their stream yet. */
    WAITING
  }

  TargetTrail(CollectSettings settings) throws IOException {
    WorkingDirectory.check(settings.directory());
    this.settings = settings;
    UpkeepSettings upkeep = settings.upkeep();
    Author nobody = new Author("", upkeep == null ? Map::of : upkeep::startDetail, null, List.of());
    writing =
        new TrailSettings(
            settings.directory(),
            nobody,
            Long.MAX_VALUE,
            false,
            modes(),
            disk(),
            upkeep == null ? Clocks.SYSTEM : upkeep.clocks(),
            (topic, text) -> settings.warnings().accept(text));
    sealer = new Sealer(writing, new Sealer.Steps(true, null), () -> true);
    for (Folder folder : Folder.values()) {
      createDirectory(path(folder));
    }
    // A collector that was killed may have left any of these names unsynced.
    disk().syncDirectory(settings.directory().resolve(COLLECT));
    disk().syncDirectory(settings.directory());
    recipients = upkeep == null ? null : upkeep.recipients();
    announceEncryption();
    Path locks = path(Folder.LOCKS).resolve("log");
    if (upkeep != null) {
      createDirectory(locks.resolve(Format.STATE_DIRECTORY));
    }
    log = upkeep == null ? null : new CollectorLog(writing, locks, upkeep.policy());
  }

  TrailSettings settings() {
    return writing;
  }

  /** Null unless this collector prunes or encrypts. */
  @Nullable CollectorLog log() {
    return log;
  }

  void warn(String text) {
    settings.warnings().accept(text);
  }

  /** The streams that are written elsewhere. Nothing prunes a log, of readers or of collectors. */
  List<Path> copies() throws IOException {
    ServiceStreams streams = ServiceStreams.of(writing);
    return streams.others().entrySet().stream()
        .filter(service -> !RecordHead.isLogService(service.getKey()))
        .flatMap(service -> service.getValue().stream())
        .filter(stream -> !CollectorLog.holdsKey(stream))
        .sorted()
        .toList();
  }

  /** A log that cannot be written must not stop the collecting. */
  void noteNeverHeld(String stream, long throughSeq) {
    try {
      if (log != null) {
        log.append(List.of(log.removal(stream, throughSeq, CollectorPolicy.NEVER_HELD)));
      }
    } catch (IOException e) {
      warn(
          "cannot write the collector's log ("
              + Faults.describe(e)
              + "), so verify --collector will find the beginning of stream "
              + stream
              + " missing");
    }
  }

  /** Lets a repeat of a pruned record be told from a record that never came. */
  void notePruned(String stream, long throughSeq) throws IOException {
    LineFile note = prunedNote(stream);
    LineFile draft = note.draft();
    draft.add(Long.toString(throughSeq).getBytes(US_ASCII));
    note.replaceWith(draft);
  }

  long prunedThrough(String stream) throws IOException {
    try {
      return Long.parseLong(Files.readString(prunedNote(stream).file(), ISO_8859_1).strip());
    } catch (NoSuchFileException | NumberFormatException e) {
      return 0;
    }
  }

  boolean encrypts() {
    return recipients != null;
  }

  synchronized void encrypt(Path stream, SegmentName segment) throws IOException {
    sealer.encryptOne(stream, segment, requireNonNull(recipients));
  }

  Disk disk() {
    return settings.disk();
  }

  Modes modes() {
    return settings.modes();
  }

  @Nullable VerifyingKey identity() {
    return settings.identity();
  }

  List<VerifyingKey> erasureKeys() {
    return settings.erasureKeys();
  }

  Path trail() {
    return settings.directory();
  }

  Path path(Folder folder) {
    return path(trail(), folder);
  }

  static Path path(Path trail, Folder folder) {
    return trail.resolve(COLLECT).resolve(folder.name().toLowerCase(Locale.ROOT));
  }

  LineFile spool(Folder folder, String name) {
    return new LineFile(path(folder).resolve(name + LINES), disk(), modes().active());
  }

  /** The folder's files of lines by name, less the suffix. */
  List<String> spools(Folder folder) throws IOException {
    return StreamFiles.list(path(folder)).stream()
        .map(StreamFiles::name)
        .filter(name -> name.endsWith(LINES))
        .map(name -> name.substring(0, name.length() - LINES.length()))
        .toList();
  }

  /** One stream at a time, as a sealer has one set of buffers. */
  synchronized void seal(String stream) throws IOException {
    sealer.seal(stream);
  }

  /** With its parents, and durably. Another collector may be doing the same. */
  void createDirectory(Path directory) throws IOException {
    if (Files.isDirectory(directory)) {
      return;
    }
    Path parent = requireNonNull(directory.toAbsolutePath().getParent());
    createDirectory(parent);
    try {
      disk().createDirectory(directory, modes().directory());
    } catch (FileAlreadyExistsException e) {
      if (!Files.isDirectory(directory)) {
        throw new NotDirectoryException(directory.toString());
      }
    }
    disk().syncDirectory(parent);
  }

  private LineFile prunedNote(String stream) {
    return new LineFile(
        path(Folder.LOCKS).resolve(stream).resolve("pruned"), disk(), modes().active());
  }

  /** The file tells an archive to take nothing plain. */
  private void announceEncryption() throws IOException {
    Path mark = trail().resolve(COLLECT).resolve("encrypts");
    if (encrypts() != Files.exists(mark)) {
      if (encrypts()) {
        disk().create(mark, modes().active()).close();
      } else {
        disk().delete(mark);
      }
      disk().syncDirectory(mark.resolveSibling(""));
    }
  }
}
