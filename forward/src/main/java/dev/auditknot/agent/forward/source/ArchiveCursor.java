package dev.auditknot.agent.forward.source;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.Closeable;
import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;

/**
 * How much of a stream one archive holds. A cursor that is missing or damaged stands for the
 * stream's start: the bucket is then asked again, and nothing goes up twice.
 */
public final class ArchiveCursor implements Closeable {
  private static final int LENGTH = 1024;
  private static final int CHECK_DIGITS = 8;
  private static final long TOUCH_MILLIS = 10_000;

  /** An archive. The id tells it from others, also from one with the same URL on another server. */
  public record Target(String id, String url) {}

  /**
   * What the file holds. No text has a space, and none is empty.
   *
   * @param nextSeq every segment that begins below it is stored
   * @param tailSeq the stop record up to which the unfinished segment is stored, or 0
   * @param tokens a digest of the names of the stored timestamps
   * @param begun the segment whose upload was last begun, as {@code NAME/SIZE/SHA256}
   */
  public record Position(long nextSeq, long tailSeq, String tokens, String begun, String url) {
    static final Position START = new Position(1, 0, "-", "-", "-");

    public Position withNextSeq(long value) {
      return new Position(value, tailSeq, tokens, begun, url);
    }

    public Position withTailSeq(long value) {
      return new Position(nextSeq, value, tokens, begun, url);
    }

    public Position withTokens(String value) {
      return new Position(nextSeq, tailSeq, value, begun, url);
    }

    public Position withBegun(String value) {
      return new Position(nextSeq, tailSeq, tokens, value, url);
    }
  }

  private final CursorFiles.Locked file;
  private Position position;

  private ArchiveCursor(CursorFiles.Locked file, Position position) {
    this.file = file;
    this.position = position;
  }

  /** Returns null if another process is uploading this stream to this archive. */
  public static @Nullable ArchiveCursor tryLock(Path stream, Target target) throws IOException {
    CursorFiles.Locked file = CursorFiles.ARCHIVE.tryLock(stream, target.id());
    if (file == null) {
      return null;
    }
    try {
      ArchiveCursor cursor = new ArchiveCursor(file, read(stream, target));
      if (file.file().length() < LENGTH) {
        // Takes its room on the disk now, and tells retention the archive's URL.
        cursor.save(cursor.position);
      }
      return cursor;
    } catch (IOException | RuntimeException e) {
      file.close();
      throw e;
    }
  }

  /** Shows that the uploader still exists, so that the stream's writer spares what it needs. */
  public static void touch(Path stream, Target target) throws IOException {
    File file = CursorFiles.ARCHIVE.of(stream, target.id()).toFile();
    if (file.length() < LENGTH) {
      ArchiveCursor first = tryLock(stream, target);
      if (first != null) {
        first.close();
      }
    } else if (Math.abs(System.currentTimeMillis() - file.lastModified()) > TOUCH_MILLIS) {
      CursorFiles.ARCHIVE.touch(stream, target.id());
    }
  }

  /** Needs no lock. */
  public static Position read(Path stream, Target target) throws IOException {
    Position read = read(stream, target.id());
    return new Position(read.nextSeq(), read.tailSeq(), read.tokens(), read.begun(), target.url());
  }

  /** The archives that have a cursor in the stream. */
  static List<Target> targets(Path stream) throws IOException {
    List<Target> targets = new ArrayList<>();
    for (String id : CursorFiles.ARCHIVE.names(stream)) {
      String url = read(stream, id).url();
      targets.add(new Target(id, url.equals("-") ? "s3://" : url));
    }
    return targets;
  }

  public Position position() {
    return position;
  }

  /** Durable on return, as retention acts on it. */
  public void save(Position next) throws IOException {
    String fields =
        next.nextSeq()
            + " "
            + next.tailSeq()
            + " "
            + next.tokens()
            + " "
            + next.begun()
            + " "
            + next.url();
    String padded = fields + " ".repeat(LENGTH - CHECK_DIGITS - 1 - fields.length());
    file.save((checksum(padded) + padded + "\n").getBytes(US_ASCII));
    position = next;
  }

  @Override
  public void close() throws IOException {
    file.close();
  }

  private static Position read(Path stream, String id) throws IOException {
    return CursorFiles.ARCHIVE
        .read(stream, id, LENGTH - 1, ArchiveCursor::decode)
        .orElse(Position.START);
  }

  /** The line comes without its end. */
  private static Optional<Position> decode(byte[] bytes) {
    String line = new String(bytes, US_ASCII);
    if (!line.startsWith(checksum(line.substring(CHECK_DIGITS)))) {
      return Optional.empty();
    }
    String[] fields = line.substring(CHECK_DIGITS).split(" ", 6);
    return Optional.of(
        new Position(
            Long.parseLong(fields[0]), Long.parseLong(fields[1]), fields[2], fields[3], fields[4]));
  }

  private static String checksum(String text) {
    CRC32 crc = new CRC32();
    crc.update(text.getBytes(US_ASCII));
    return HexFormat.of().toHexDigits((int) crc.getValue());
  }
}
