package dev.auditknot.trail.write;

import static org.assertj.core.api.Assertions.assertThat;

import dev.auditknot.trail.format.SegmentName;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Refuses, as Windows does and Jimfs does not, to delete or move what the writer has open. */
final class SharingDisk implements Disk {
  private final Disk disk = new LocalDisk(Runnable::run);
  private final List<Path> open = new ArrayList<>();

  /** Another thread's work, which comes between a segment's creation and the next step. */
  Closeable afterNewSegment = () -> {};

  @Override
  public Handle create(Path file, String mode) throws IOException {
    expectClosed(file);
    Handle handle = new Tracked(file, disk.create(file, mode));
    if (SegmentName.parse(StreamFiles.name(file)) != null) {
      afterNewSegment.close();
    }
    return handle;
  }

  @Override
  public Handle open(Path file) throws IOException {
    return new Tracked(file, disk.open(file));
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
    expectClosed(from);
    expectClosed(to);
    disk.rename(from, to);
  }

  @Override
  public void delete(Path path) throws IOException {
    expectClosed(path);
    disk.delete(path);
  }

  @Override
  public void syncDirectory(Path directory) throws IOException {
    disk.syncDirectory(directory);
  }

  private void expectClosed(Path path) {
    assertThat(open).as("open files").noneMatch(file -> file.startsWith(path));
  }

  private final class Tracked implements Handle {
    private final Path path;
    private final Handle file;

    Tracked(Path path, Handle file) {
      this.path = path;
      this.file = file;
      open.add(path);
    }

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
    public void sync() throws IOException {
      file.sync();
    }

    @Override
    public void close() throws IOException {
      open.remove(path);
      file.close();
    }
  }
}
