package dev.auditknot.trail.write;

import java.io.File;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.RandomAccessFile;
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

/** The real file system. Files are streams and not channels, which an interrupt would close. */
public final class LocalDisk implements Disk {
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
    return new AppendingFile(existingFile.toFile());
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

  /** In append mode, so that a file emptied by another program comes out short, with no hole. */
  private static final class AppendingFile implements Handle {
    private final File file;
    private final FileOutputStream out;

    AppendingFile(File file) throws IOException {
      this.file = file;
      this.out = new FileOutputStream(file, true);
    }

    @Override
    public void append(byte[] bytes, int length) throws IOException {
      out.write(bytes, 0, length);
    }

    @Override
    public void overwrite(long offset, byte[] bytes, int length) throws IOException {
      try (RandomAccessFile inPlace = new RandomAccessFile(file, "rw")) {
        inPlace.seek(offset);
        inPlace.write(bytes, 0, length);
      }
    }

    @Override
    public void truncate(long length) throws IOException {
      try (RandomAccessFile inPlace = new RandomAccessFile(file, "rw")) {
        inPlace.setLength(Math.min(length, inPlace.length()));
      }
    }

    @Override
    public void sync() throws IOException {
      out.getFD().sync();
    }

    @Override
    public void close() throws IOException {
      out.close();
    }
  }
}
