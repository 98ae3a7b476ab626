package dev.auditknot.trail.verify;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.ByteBuffer;
import java.util.Base64;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.codec.DecoderException;
import org.apache.commons.codec.net.QuotedPrintableCodec;
import org.jspecify.annotations.Nullable;

/**
 * Gives the bodies and attachments of mails one after another, each decoded and as a stream of its
 * own. It goes by the headers alone, so that a mailbox, a forwarded mail and mails that were simply
 * appended to one file all read alike.
 */
final class MailParts extends InputStream {
  private static final Pattern FIRST_LINE = Pattern.compile("From \\S|[A-Za-z][\\w-]*:[ \\t]");
  private static final Pattern CONTENT =
      Pattern.compile("(?im)^Content-(Transfer-Encoding|Type):\\s*+\"?([\\w/-]*)");
  private static final Pattern BOUNDARY = Pattern.compile("--\\S{1,72}");
  private static final Pattern BASE64 = Pattern.compile("[A-Za-z0-9+/]*+={0,2}");

  private static final Pattern OPEN_MARKUP = Pattern.compile("(<[^<>]{0,1000}|&[#\\w]{0,5})\\z");

  private final BufferedReader lines;
  private long lineNumber;
  private @Nullable String ahead;
  private ByteBuffer ready = ByteBuffer.allocate(0);
  private String encoding = "";
  private boolean html;
  private String undecoded = "";
  private String openMarkup = "";
  private boolean begun;

  MailParts(InputStream mail) throws IOException {
    lines = new BufferedReader(new InputStreamReader(mail, ISO_8859_1));
    advance();
  }

  /** Judges by the beginning of a text. */
  static boolean isMail(String head) {
    return FIRST_LINE.matcher(head).lookingAt() && CONTENT.matcher(head).find();
  }

  long lineNumber() {
    return lineNumber;
  }

  /** Call once the part before has been read to its end. */
  boolean nextPart() throws IOException {
    encoding = "";
    html = false;
    openMarkup = "";
    undecoded = "";
    // What stands before the first header that matters is read as text, so nothing is passed over.
    boolean inHeaders = ahead != null && CONTENT.matcher(ahead).lookingAt();
    for (; inHeaders && ahead != null; advance()) {
      Matcher header = CONTENT.matcher(ahead);
      if (header.lookingAt() && header.group(1).equalsIgnoreCase("Type")) {
        html = header.group(2).equalsIgnoreCase("text/html");
      } else if (header.lookingAt()) {
        encoding = header.group(2).toLowerCase(Locale.ROOT);
      }
      inHeaders = !ahead.isBlank();
    }
    begun = false;
    return ahead != null;
  }

  @Override
  public int read() throws IOException {
    return fill() ? ready.get() & 0xff : -1;
  }

  @Override
  public int read(byte[] bytes, int offset, int length) throws IOException {
    if (!fill()) {
      return -1;
    }
    int given = Math.min(length, ready.remaining());
    ready.get(bytes, offset, given);
    return given;
  }

  private boolean fill() throws IOException {
    while (!ready.hasRemaining()) {
      if (ahead == null || endsPart(ahead.strip())) {
        return false;
      }
      String text = encoding.equals("base64") ? base64(ahead.strip()) : joined();
      ready = ByteBuffer.wrap((html ? withoutMarkup(text) : text).getBytes(ISO_8859_1));
      begun = true;
      advance();
    }
    return true;
  }

  private boolean endsPart(String line) {
    return CONTENT.matcher(String.valueOf(ahead)).lookingAt()
        || (begun && BOUNDARY.matcher(line).matches())
        || (encoding.equals("base64") && !BASE64.matcher(line).matches());
  }

  private String base64(String line) throws IOException {
    String text = undecoded + line;
    int whole = text.length() / 4 * 4;
    undecoded = text.substring(whole);
    try {
      return new String(Base64.getDecoder().decode(text.substring(0, whole)), ISO_8859_1);
    } catch (IllegalArgumentException e) {
      throw new IOException(
          "the base64 at line " + lineNumber + " is damaged; save the mail again", e);
    }
  }

  /** The line ahead, with those that quoted-printable's soft breaks join to it. */
  private String joined() throws IOException {
    if (!encoding.equals("quoted-printable")) {
      return ahead + "\n";
    }
    StringBuilder line = new StringBuilder(String.valueOf(ahead).stripTrailing());
    while (!line.isEmpty() && line.charAt(line.length() - 1) == '=' && ahead != null) {
      line.setLength(line.length() - 1);
      advance();
      line.append(ahead == null ? "" : ahead.stripTrailing());
    }
    try {
      return new String(
              QuotedPrintableCodec.decodeQuotedPrintable(line.toString().getBytes(ISO_8859_1)),
              ISO_8859_1)
          + "\n";
    } catch (DecoderException e) {
      // Plain text that was appended after the mail.
      return line + "\n";
    }
  }

  /** A tag or an entity may go on in the next piece of text, so its beginning waits for that. */
  private String withoutMarkup(String piece) {
    String text =
        (openMarkup + piece)
            .replaceAll("<[^<>]*+>", "")
            .replaceAll("&(quot|#34|#x22);", "\"")
            .replace("&nbsp;", " ");
    Matcher open = OPEN_MARKUP.matcher(text);
    openMarkup = open.find() ? open.group() : "";
    return text.substring(0, text.length() - openMarkup.length());
  }

  private void advance() throws IOException {
    ahead = lines.readLine();
    lineNumber++;
  }
}
