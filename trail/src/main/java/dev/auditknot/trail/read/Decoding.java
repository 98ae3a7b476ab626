package dev.auditknot.trail.read;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;

import dev.auditknot.trail.format.SegmentName;
import java.io.IOException;
import java.io.InputStream;
import java.io.PushbackInputStream;
import java.nio.ByteBuffer;
import java.util.function.LongConsumer;
import java.util.zip.GZIPInputStream;

/** Gets from a file's bytes to its lines' bytes. Closing a result closes what it reads from. */
public final class Decoding {
  private static final int ZSTD_MAGIC = 0x28b52ffd;
  private static final int GZIP_MAGIC = 0x1f8b;

  private Decoding() {}

  /** Tells how many bytes each read took from the file. */
  public static InputStream counted(InputStream file, LongConsumer onBytesRead) {
    return new BulkInput(file) {
      @Override
      public int read(byte[] bytes, int offset, int length) throws IOException {
        int count = file.read(bytes, offset, length);
        onBytesRead.accept(Math.max(count, 0));
        return count;
      }

      /** The true answer fails on a pipe, and zero ends gzip after its first member. */
      @Override
      public int available() {
        return 1;
      }
    };
  }

  /** A segment is what its name says. */
  public static InputStream segment(InputStream file, SegmentName.Form form) throws IOException {
    return switch (form) {
      case PLAIN -> file;
      case COMPRESSED -> new Unpacked(file);
      case ENCRYPTED ->
          throw new IOException("it is encrypted; decrypt it with age, in a copy of the trail");
    };
  }

  /** Any other file may be packed with zstd or gzip, and may be UTF-16: its first bytes tell. */
  public static InputStream loose(InputStream file) throws IOException {
    PushbackInputStream in = new PushbackInputStream(file, Integer.BYTES);
    int magic = peek(in);
    if (magic == ZSTD_MAGIC) {
      return text(new Unpacked(in));
    }
    return text(magic >>> 16 == GZIP_MAGIC ? new GZIPInputStream(in, 64 * 1024) : in);
  }

  private static InputStream text(InputStream unpacked) throws IOException {
    PushbackInputStream in = new PushbackInputStream(unpacked, Integer.BYTES);
    int first = peek(in);
    // With no byte-order mark, ASCII in UTF-16 shows by a zero in every other byte.
    if (first >>> 16 == 0xfffe || (first != 0 && (first & 0x00ff00ff) == 0)) {
      return new Utf16Input(in, UTF_16LE);
    }
    if (first >>> 16 == 0xfeff || (first != 0 && (first & 0xff00ff00) == 0)) {
      return new Utf16Input(in, UTF_16BE);
    }
    return in;
  }

  private static int peek(PushbackInputStream in) throws IOException {
    byte[] first = in.readNBytes(Integer.BYTES);
    in.unread(first);
    return first.length < Integer.BYTES ? 0 : ByteBuffer.wrap(first).getInt();
  }
}
