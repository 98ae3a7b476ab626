package dev.auditknot.trail.verify;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.auditknot.trail.format.SegmentName;
import dev.auditknot.trail.format.Sha256;
import dev.auditknot.trail.read.LineReader;
import dev.auditknot.trail.read.source.Source;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.HexFormat;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Holds a segment's file against the {@code .sha256} file beside it. */
final class Checksums {
  private static final int MAX_FILE_BYTES = 4096;
  private static final Pattern HASH =
      Pattern.compile("(?<!\\p{XDigit})\\p{XDigit}{64}(?!\\p{XDigit})");

  private Checksums() {}

  static void require(Source source, Path directory, SegmentName segment)
      throws BrokenException, IOException {
    Path file = directory.resolve(segment.fileName());
    try {
      String expected = expected(source, directory.resolve(segment.checksumFileName()));
      boolean plain = segment.form() == SegmentName.Form.PLAIN;
      if (!expected.equals(ofBytes(source, file))
          && !(plain && expected.equals(ofLines(source, file)))) {
        throw Place.of(file)
            .broken(
                Break.Kind.CHECKSUM,
                segment.firstSeq(),
                "the file's SHA-256 is not the one in " + segment.checksumFileName());
      }
    } catch (NoSuchFileException e) {
      // Sealing or pruning has taken one of the two away since the directory was listed.
    }
  }

  private static String expected(Source source, Path checksumFile) throws IOException {
    try (InputStream in = source.open(checksumFile)) {
      // Dropping the zeros reads UTF-16 too.
      Matcher hash =
          HASH.matcher(new String(in.readNBytes(MAX_FILE_BYTES), ISO_8859_1).replace("\0", ""));
      return hash.find() ? hash.group().toLowerCase(Locale.ROOT) : "";
    }
  }

  static String ofBytes(Source source, Path file) throws IOException {
    MessageDigest digest = Sha256.newDigest();
    byte[] buffer = new byte[16 * 1024];
    try (InputStream in = source.open(file)) {
      for (int count = in.read(buffer); count >= 0; count = in.read(buffer)) {
        digest.update(buffer, 0, count);
      }
    }
    return HexFormat.of().formatHex(digest.digest());
  }

  /** The hash that the file had before a copy through Windows changed its line ends. */
  private static String ofLines(Source source, Path file) throws IOException {
    MessageDigest digest = Sha256.newDigest();
    try (InputStream in = source.open(file)) {
      LineReader lines = new LineReader(in);
      while (lines.next()) {
        digest.update(lines.bytes(), lines.start(), lines.length());
        digest.update((byte) '\n');
      }
    }
    return HexFormat.of().formatHex(digest.digest());
  }
}
