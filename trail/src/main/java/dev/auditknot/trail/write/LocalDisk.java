package dev.auditknot.trail.write;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.CopyOption;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.FileAttribute;
import java.nio.file.attribute.PosixFileAttributeView;
import java.nio.file.attribute.PosixFilePermission;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Executor;

/** The real file system. */
public final class LocalDisk implements Disk {
  private static final boolean MAC = System.getProperty("os.name", "").startsWith("Mac");

  /** How a file system says that it has no sync for directories: EINVAL, ENOTSUP or ENOTTY. */
  private static final List<String> NO_SUCH_SYNC =
      List.of("Invalid argument", "Operation not supported", "Inappropriate ioctl");

  private final Executor background;

  /** The executor syncs a file that is growing fast, while its owner writes on. */
  public LocalDisk(Executor background) {
    this.background = background;
  }

  @Override
  public Handle create(Path file, String mode) throws IOException {
    delete(file);
    Files.createFile(file, attributes(file, mode));
    setMode(file, mode);
    return open(file);
  }

  @Override
  public Handle open(Path existingFile) throws IOException {
    if (Files.notExists(existingFile)) {
      throw new NoSuchFileException(existingFile.toString());
    }
    boolean channel = MAC || !StreamFiles.isNative(existingFile);
    return new AppendingFile(
        channel ? new ChannelFile(existingFile) : new StreamFile(existingFile.toFile()),
        background);
  }

  @Override
  public void createDirectory(Path directory, String mode) throws IOException {
    Files.createDirectory(directory, attributes(directory, mode));
    setMode(directory, mode);
  }

  @Override
  public void setMode(Path path, String mode) throws IOException {
    PosixFileAttributeView view = Files.getFileAttributeView(path, PosixFileAttributeView.class);
    Set<PosixFilePermission> wanted = PosixFilePermissions.fromString(mode);
    // Only on a difference: setting a mode clears the set-group-id bit that a shipper may rely on.
    if (view != null && view.readAttributes().permissions().equals(wanted)) {
      return;
    }
    try {
      if (view != null) {
        view.setPermissions(wanted);
      } else {
        WindowsFiles.restrictIfSecret(path);
      }
    } catch (FileSystemException e) {
      // Network mounts fix modes by their own options; that is no reason to stop auditing.
    }
  }

  @Override
  public void rename(Path from, Path to) throws IOException {
    CopyOption[] options = {StandardCopyOption.ATOMIC_MOVE, StandardCopyOption.REPLACE_EXISTING};
    if (Modes.isPosix(from)) {
      Files.move(from, to, options);
    } else {
      WindowsFiles.onceNotBusy(() -> Files.move(from, to, options));
    }
  }

  @Override
  public void delete(Path path) throws IOException {
    if (Modes.isPosix(path)) {
      Files.deleteIfExists(path);
    } else {
      WindowsFiles.onceNotBusy(() -> Files.deleteIfExists(path));
    }
  }

  @Override
  public void syncDirectory(Path directory) throws IOException {
    // Elsewhere, as on Windows, Java cannot open a directory.
    if (!Modes.isPosix(directory) || !StreamFiles.isNative(directory)) {
      return;
    }
    try (FileChannel channel = FileChannel.open(directory)) {
      channel.force(true);
    } catch (IOException e) {
      if (NO_SUCH_SYNC.stream().noneMatch(String.valueOf(e.getMessage())::startsWith)) {
        throw e;
      }
    }
  }

  private static FileAttribute<?>[] attributes(Path path, String mode) {
    return Modes.isPosix(path)
        ? new FileAttribute<?>[] {
          PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString(mode))
        }
        : new FileAttribute<?>[0];
  }
}
