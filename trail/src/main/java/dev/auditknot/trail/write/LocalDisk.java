package dev.auditknot.trail.write;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.FileAttribute;
import java.nio.file.attribute.PosixFileAttributeView;
import java.nio.file.attribute.PosixFilePermission;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Set;
import java.util.concurrent.Executor;

/** The real file system. Files are streams and not channels, which an interrupt would close. */
public final class LocalDisk implements Disk {
  private final Executor background;

  /** The executor syncs a file that is growing fast, while its owner writes on. */
  public LocalDisk(Executor background) {
    this.background = background;
  }

  @Override
  public Handle create(Path file, String mode) throws IOException {
    Files.deleteIfExists(file);
    Files.createFile(file, attributes(file, mode));
    setMode(file, mode);
    return open(file);
  }

  @Override
  public Handle open(Path existingFile) throws IOException {
    if (Files.notExists(existingFile)) {
      throw new NoSuchFileException(existingFile.toString());
    }
    return new AppendingFile(existingFile.toFile(), background);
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
    if (view != null && !view.readAttributes().permissions().equals(wanted)) {
      try {
        view.setPermissions(wanted);
      } catch (FileSystemException e) {
        // Network mounts fix modes by their own options; that is no reason to stop auditing.
      }
    }
  }

  @Override
  public void rename(Path from, Path to) throws IOException {
    Files.move(from, to, StandardCopyOption.ATOMIC_MOVE);
  }

  @Override
  public void delete(Path path) throws IOException {
    Files.deleteIfExists(path);
  }

  @Override
  public void syncDirectory(Path directory) throws IOException {
    if (!isPosix(directory)) {
      return;
    }
    try (FileChannel channel = FileChannel.open(directory)) {
      channel.force(true);
    } catch (IOException e) {
      // EINVAL: this file system has no sync for directories.
      if (!"Invalid argument".equals(e.getMessage())) {
        throw e;
      }
    }
  }

  private static FileAttribute<?>[] attributes(Path path, String mode) {
    return isPosix(path)
        ? new FileAttribute<?>[] {
          PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString(mode))
        }
        : new FileAttribute<?>[0];
  }

  private static boolean isPosix(Path path) {
    return path.getFileSystem().supportedFileAttributeViews().contains("posix");
  }
}
