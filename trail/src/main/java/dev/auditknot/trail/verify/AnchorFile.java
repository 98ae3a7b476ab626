package dev.auditknot.trail.verify;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.auditknot.trail.format.Format;
import dev.auditknot.trail.read.Decoding;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.math.BigDecimal;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.LongFunction;
import java.util.regex.Pattern;
import org.apache.commons.io.input.ProxyInputStream;

/**
 * Reads anchors as people keep them: reformatted, wrapped, as CSV, in mails, in any encoding. A
 * file is read as a stream, and each anchor is kept once.
 */
public final class AnchorFile {
  private static final int MAX_MIB_BETWEEN = 16;
  private static final int HEAP_BYTES_EACH = 400;
  private static final int HEAD_BYTES = 64 * 1024;

  private static final Pattern GROUPED = Pattern.compile("[1-9]\\d{0,2}([,.' ]\\d{3}){1,5}");
  private static final Pattern NUMBER = Pattern.compile("\\d{1,16}(\\.\\d{1,20})?(e\\+?\\d{1,2})?");
  private static final Pattern HASH = Pattern.compile("[0-9a-f]{64}");

  private final Set<Anchor> anchors = new LinkedHashSet<>();
  private final Map<String, String> streams = new HashMap<>();
  private long bytesSinceAnchor;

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
    AnchorFile reader = new AnchorFile();
    try (InputStream in = reader.open(file)) {
      if (MailParts.isMail(head(in))) {
        for (MailParts mail = new MailParts(in); mail.nextPart(); ) {
          long line = mail.lineNumber();
          reader.text(reader.open(mail), at -> "in the mail's part at line " + line);
        }
      } else {
        reader.text(in, line -> "at line " + line);
      }
    }
    if (reader.anchors.isEmpty()) {
      throw new IOException(
          "it holds no anchor; one is a JSON object with stream, seq and prev_hash, as the command anchor prints it");
    }
    return List.copyOf(reader.anchors);
  }

  private void text(InputStream in, LongFunction<String> place) throws IOException {
    AnchorParser.Sink sink = (fields, line) -> add(fields, place.apply(line));
    String head = head(in);
    Reader text = new AsciiText(in);
    if (AnchorTable.isTable(head)) {
      AnchorTable.read(text, head, sink);
    } else {
      AnchorParser.read(text, sink);
    }
  }

  private void add(Map<String, String> fields, String place) throws IOException {
    String stream = fields.getOrDefault("stream", "");
    long seq = seq(fields.getOrDefault("seq", ""));
    String prevHash = fields.getOrDefault("prev_hash", "");
    if (!Format.isStreamId(stream) || seq < 1 || !HASH.matcher(prevHash).matches()) {
      throw new IOException(
          "the anchor "
              + place
              + " "
              + fault(fields, stream, seq)
              + "; copy it again, or remove it");
    }

    anchors.add(new Anchor(streams.computeIfAbsent(stream, same -> same), seq, prevHash));
    bytesSinceAnchor = 0;
    if (anchors.size() > Runtime.getRuntime().maxMemory() / HEAP_BYTES_EACH) {
      throw new IOException(
          "it holds more different anchors than fit in memory; keep the newest of each stream, or give java more with -Xmx");
    }
  }

  /** As a spreadsheet or a SIEM writes it; 0 if it is no whole number, or may have been rounded. */
  private static long seq(String text) {
    String plain = GROUPED.matcher(text).matches() ? text.replaceAll("\\D", "") : text;
    BigDecimal number = NUMBER.matcher(plain).matches() ? new BigDecimal(plain) : BigDecimal.ZERO;
    try {
      return number.scale() < 0 ? 0 : number.longValueExact();
    } catch (ArithmeticException e) {
      return 0;
    }
  }

  private static String fault(Map<String, String> fields, String stream, long seq) {
    if (fields.isEmpty()) {
      return "is cut off or is not valid JSON";
    } else if (!Format.isStreamId(stream)) {
      return "has no stream of 32 hex digits";
    }
    return seq > 0 ? "has no prev_hash of 64 hex digits" : "has no seq from 1 up";
  }

  /** Unpacked, and bounded in what a parser may have to hold. */
  private InputStream open(InputStream stored) throws IOException {
    return new BufferedInputStream(
        new ProxyInputStream(Decoding.loose(stored)) {
          @Override
          protected void afterRead(int count) throws IOException {
            bytesSinceAnchor += count;
            if (bytesSinceAnchor > MAX_MIB_BETWEEN << 20) {
              throw new IOException(
                  "it has more than "
                      + MAX_MIB_BETWEEN
                      + " MiB without an anchor, or in one JSON object; export only the anchors, one on each line");
            }
          }
        },
        HEAD_BYTES);
  }

  private static String head(InputStream in) throws IOException {
    in.mark(HEAD_BYTES);
    String head = new String(in.readNBytes(HEAD_BYTES), ISO_8859_1);
    in.reset();
    return head.replaceFirst("^[\\s\\x80-\\xff]+", "");
  }

  /** The three fields are ASCII, so all else may become spaces, and no code page is guessed. */
  private static final class AsciiText extends Reader {
    private final InputStream in;
    private boolean inMargin = true;

    AsciiText(InputStream in) {
      this.in = in;
    }

    @Override
    public int read(char[] chars, int offset, int length) throws IOException {
      int kept = offset;
      while (kept == offset && length > 0) {
        byte[] bytes = in.readNBytes(Math.min(length, 8192));
        if (bytes.length == 0) {
          return -1;
        }
        for (byte b : bytes) {
          boolean blank = b < 0 || b == ' ' || (inMargin && b == '>');
          // Zeros are what is left where UTF-16 was appended to another encoding.
          if (b != 0) {
            chars[kept++] = blank ? ' ' : (char) b;
            inMargin = b == '\n' || (inMargin && blank);
          }
        }
      }
      return kept - offset;
    }

    @Override
    public void close() {
      // The bytes stay their owner's to close.
    }
  }
}
