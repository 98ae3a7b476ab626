package dev.auditknot.agent.writer;

import dev.auditknot.trail.write.Disk;
import dev.auditknot.trail.write.LocalDisk;
import java.io.IOException;
import java.nio.file.Path;

/** The real disk without its syncs, for tests that restart hundreds of times and cut no power. */
final class UnsyncedDisk implements Disk {
  private final Disk disk = new LocalDisk(Runnable::run);

  @Override
  public Handle create(Path file, String mode) throws IOException {
    return new Unsynced(disk.create(file, mode));
  }

  @Override
  public Handle open(Path file) throws IOException {
    return new Unsynced(disk.open(file));
  }

  @Override
  public void createDirectory(Path directory, String mode) throws IOException {
    disk.createDirectory(directory, mode);
  }

  @Override
  public void setMode(Path path, String mode) throws IOException {
    disk.setMode(path, mode);
  }

  @Override
  public void rename(Path from, Path to) throws IOException {
    disk.rename(from, to);
  }

  @Override
  public void delete(Path path) throws IOException {
    disk.delete(path);
  }

  @Override
  public void syncDirectory(Path directory) {}

  private record Unsynced(Handle file) implements Handle {
    @Override
    public void append(byte[] bytes, int length) throws IOException {
      file.append(bytes, length);
    }

    @Override
    public void overwrite(long offset, byte[] bytes, int length) throws IOException {
      file.overwrite(offset, bytes, length);
    }

    @Override
    public void truncate(long length) throws IOException {
      file.truncate(length);
    }

    @Override
    public void sync() {}

    @Override
    public void close() throws IOException {
      file.close();
    }
  }
}
