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

      /**
       * Asking the file fails on a pipe, and at zero GZIPInputStream stops after its first member.
       */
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

  /** Unpacks zstd or gzip, as the first bytes tell. Any other file stays as it is. */
  public static InputStream unpacked(InputStream file) throws IOException {
    PushbackInputStream in =
        new PushbackInputStream(counted(file, count -> {}), Packing.HEAD_BYTES);
    try {
      return switch (Packing.of(peek(in, Packing.HEAD_BYTES))) {
        case ZSTD -> new Unpacked(in);
        case GZIP -> new GZIPInputStream(in, 64 * 1024);
        default -> in;
      };
    } catch (IOException e) {
      file.close();
      throw e;
    }
  }

  /** A file that is no segment may be packed with zstd or gzip, and may be UTF-16. */
  public static InputStream loose(InputStream file) throws IOException {
    PushbackInputStream in = new PushbackInputStream(unpacked(file), Packing.HEAD_BYTES);
    byte[] head = peek(in, Packing.HEAD_BYTES);
    return switch (Packing.of(head)) {
      case TAR, ZIP ->
          throw new IOException(
              "it is an archive, which is read only as a trail and only from a file; unpack it");
      case XZ, BZIP2, SEVEN_ZIP, ZSTD, GZIP ->
          throw new IOException("it is packed with xz, bzip2 or 7-Zip, or packed twice; unpack it");
      case NONE -> text(in, head.length < Integer.BYTES ? 0 : ByteBuffer.wrap(head).getInt());
    };
  }

  private static InputStream text(InputStream in, int first) {
    // With no byte-order mark, ASCII in UTF-16 shows by a zero in every other byte.
    if (first >>> 16 == 0xfffe || (first != 0 && (first & 0x00ff00ff) == 0)) {
      return new Utf16Input(in, UTF_16LE);
    }
    if (first >>> 16 == 0xfeff || (first != 0 && (first & 0xff00ff00) == 0)) {
      return new Utf16Input(in, UTF_16BE);
    }
    return in;
  }

  private static byte[] peek(PushbackInputStream in, int count) throws IOException {
    byte[] first = in.readNBytes(count);
    in.unread(first);
    return first;
  }
}
