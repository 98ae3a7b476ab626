package dev.auditknot.trail.write;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;

/** A zstd frame that is not compressed (RFC 8878), for encrypting where zstd is off or absent. */
final class RawZstd {
  private static final int BLOCK_BYTES = 128 * 1024;

  /** The magic number, no flags, and a window of one block. */
  private static final byte[] FRAME_HEADER = {0x28, (byte) 0xb5, 0x2f, (byte) 0xfd, 0, 0x38};

  private RawZstd() {}

  static void store(Path source, OutputStream target) throws IOException {
    target.write(FRAME_HEADER);
    try (InputStream in = Files.newInputStream(source)) {
      for (boolean last = false; !last; ) {
        byte[] block = in.readNBytes(BLOCK_BYTES);
        last = block.length < BLOCK_BYTES;
        int header = (block.length << 3) | (last ? 1 : 0);
        target.write(new byte[] {(byte) header, (byte) (header >> 8), (byte) (header >> 16)});
        target.write(block);
      }
    }
  }
}
