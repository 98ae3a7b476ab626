package dev.auditknot.trail.verify;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.auditknot.trail.format.Format;
import dev.auditknot.trail.read.Decoding;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads anchors as people keep them: reformatted, wrapped, quoted in a mail, in any encoding. */
public final class AnchorFile {
  private static final int MAX_MIB = 16;
  private static final Pattern SEQ = Pattern.compile("([1-9]\\d{0,15})(\\.0+)?");
  private static final Pattern HASH = Pattern.compile("[0-9a-f]{64}");

  private AnchorFile() {}

  /**
   * Returns at least one anchor.
   *
   * @throws IOException also if the file holds no anchor, or a damaged one
   */
  public static List<Anchor> read(Path file) throws IOException {
    try (InputStream in = Files.newInputStream(file)) {
      return read(in);
    } catch (FileSystemException e) {
      throw e;
    } catch (IOException e) {
      throw new IOException("anchor file " + file + ": " + e.getMessage(), e);
    }
  }

  static List<Anchor> read(InputStream file) throws IOException {
    String text = ascii(file);
    List<Anchor> anchors = new ArrayList<>();
    for (AnchorParser.Candidate candidate : AnchorParser.parse(text)) {
      Map<String, String> fields = candidate.fields();
      String stream = fields.getOrDefault("stream", "");
      Matcher seq = SEQ.matcher(fields.getOrDefault("seq", ""));
      String prevHash = fields.getOrDefault("prev_hash", "");
      if (!Format.isStreamId(stream) || !seq.matches() || !HASH.matcher(prevHash).matches()) {
        long line = text.chars().limit(candidate.offset()).filter(c -> c == '\n').count() + 1;
        throw new IOException(
            "the anchor at line "
                + line
                + " "
                + fault(fields, stream, seq)
                + "; copy it again, or remove it");
      }
      anchors.add(new Anchor(stream, Long.parseLong(seq.group(1)), prevHash));
    }
    if (anchors.isEmpty()) {
      throw new IOException(
          "it holds no anchor; one is a JSON object with stream, seq and prev_hash, as the command anchor prints it");
    }
    return anchors;
  }

  private static String fault(Map<String, String> fields, String stream, Matcher seq) {
    if (fields.isEmpty()) {
      return "is cut off or is not valid JSON";
    } else if (!Format.isStreamId(stream)) {
      return "has no stream of 32 hex digits";
    }
    return seq.matches() ? "has no prev_hash of 64 hex digits" : "has no seq from 1 up";
  }

  /** The three fields are ASCII, so all else may become spaces, and no code page is guessed. */
  private static String ascii(InputStream file) throws IOException {
    byte[] bytes;
    try (InputStream in = Decoding.loose(Decoding.counted(file, count -> {}))) {
      bytes = in.readNBytes((MAX_MIB << 20) + 1);
    }
    if (bytes.length > MAX_MIB << 20) {
      throw new IOException(
          "it is larger than " + MAX_MIB + " MiB; keep the newest anchors of each stream");
    }
    int length = 0;
    boolean inMargin = true;
    for (byte b : bytes) {
      boolean blank = b < 0 || b == ' ' || (inMargin && b == '>');
      // Zeros are what is left where UTF-16 was appended to another encoding.
      if (b != 0) {
        bytes[length++] = blank ? (byte) ' ' : b;
        inMargin = b == '\n' || (inMargin && blank);
      }
    }
    return new String(bytes, 0, length, US_ASCII);
  }
}
