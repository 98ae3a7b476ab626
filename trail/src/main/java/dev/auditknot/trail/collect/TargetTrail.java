package dev.auditknot.trail.collect;

import static java.util.Objects.requireNonNull;

import dev.auditknot.trail.format.VerifyingKey;
import dev.auditknot.trail.write.Author;
import dev.auditknot.trail.write.Clocks;
import dev.auditknot.trail.write.Disk;
import dev.auditknot.trail.write.Modes;
import dev.auditknot.trail.write.Sealer;
import dev.auditknot.trail.write.StreamFiles;
import dev.auditknot.trail.write.TrailSettings;
import dev.auditknot.trail.write.WorkingDirectory;
import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.NotDirectoryException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The trail that is collected into. All that is not proven part of a stream is in its collect/. */
final class TargetTrail {
  static final String LINES = ".jsonl";

  private final CollectSettings settings;
  private final Sealer sealer;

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
    Author nobody = new Author("", Map::of, null, List.of());
    TrailSettings sealing =
        new TrailSettings(
            settings.directory(),
            nobody,
            Long.MAX_VALUE,
            false,
            modes(),
            disk(),
            Clocks.SYSTEM,
            (topic, text) -> settings.warnings().accept(text));
    sealer = new Sealer(sealing, new Sealer.Steps(true, null), () -> true);
    for (Folder folder : Folder.values()) {
      createDirectory(path(folder));
    }
    // A collector that was killed may have left any of these names unsynced.
    disk().syncDirectory(settings.directory().resolve("collect"));
    disk().syncDirectory(settings.directory());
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

  Path trail() {
    return settings.directory();
  }

  Path path(Folder folder) {
    return path(trail(), folder);
  }

  static Path path(Path trail, Folder folder) {
    return trail.resolve("collect").resolve(folder.name().toLowerCase(Locale.ROOT));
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
}
