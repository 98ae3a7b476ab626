package dev.auditknot.agent.forward.source;

import dev.auditknot.trail.format.Format;
import dev.auditknot.trail.format.SegmentName;
import dev.auditknot.trail.write.Sealer;
import java.io.Closeable;
import java.io.File;
import java.io.IOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.OpenOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Reads a part of one plain or compressed segment. Offsets count unpacked bytes, and never go back.
 */
final class Window implements Closeable {
  /** Room for any line that a writer makes, and small enough to be no burden on the heap. */
  static final int BYTES = 4 * Format.MAX_LINE_BYTES;

  final SegmentName segment;
  private final Path file;
  private final Sealer.Gate zstdGate;
  private @Nullable CompressedSegment unpacked;

  Window(Path stream, SegmentName segment, Sealer.Gate zstdGate) {
    this.segment = segment;
    this.file = stream.resolve(segment.fileName());
    this.zstdGate = zstdGate;
  }

  /**
   * Returns how many bytes it read.
   *
   * @throws NoSuchFileException if the segment was sealed or deleted meanwhile
   */
  int read(long offset, byte[] into, int length) throws IOException {
    return segment.form() == SegmentName.Form.PLAIN
        ? readPlain(offset, into, length)
        : unpack(offset, into, length);
  }

  /**
   * Syncs a segment that another process is writing, and tells whether it still has these bytes: a
   * writer cuts back what it could not finish, and writes something else there.
   */
  boolean confirm(long offset, byte[] bytes, int length) throws IOException {
    // Windows syncs only a file that is open for writing.
    OpenOption access =
        File.separatorChar == '/' ? StandardOpenOption.READ : StandardOpenOption.WRITE;
    try (FileChannel channel = FileChannel.open(file, access)) {
      channel.force(false);
    }
    byte[] again = new byte[length];
    return read(offset, again, length) == length
        && Arrays.equals(bytes, 0, length, again, 0, length);
  }

  @Override
  public void close() throws IOException {
    if (unpacked != null) {
      unpacked.close();
    }
  }

  /** The file is not kept open, which would hold its space once it is sealed. */
  private int readPlain(long offset, byte[] into, int length) throws IOException {
    try (FileChannel channel = FileChannel.open(file)) {
      return Channels.newInputStream(channel.position(offset)).readNBytes(into, 0, length);
    }
  }

  private int unpack(long offset, byte[] into, int length) throws IOException {
    if (unpacked == null) {
      loadZstd(zstdGate);
      unpacked = new CompressedSegment(file);
    }
    return unpacked.read(offset, into, length);
  }

  static void loadZstd(Sealer.Gate gate) throws IOException {
    try {
      CompressedSegment.load(gate.open());
    } catch (LinkageError e) {
      throw new IOException("zstd cannot be loaded to read a sealed segment: " + e, e);
    }
  }
}
