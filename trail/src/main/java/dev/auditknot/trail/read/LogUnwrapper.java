package dev.auditknot.trail.read;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.auditknot.trail.format.Format;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * Gives a log's lines as the process wrote them: out of a runtime's envelopes, with the parts of a
 * long line joined, in UTF-8 and without trailing blanks. A joined line has its last part's number.
 * Nothing here is trusted, since the chain is checked on what comes out.
 */
public final class LogUnwrapper extends BulkInput {
  private static final int MAX_SOURCES = 64;

  private final BlockReader blocks;
  private final LineBlock block = new LineBlock(64 * 1024);
  private final LogEnvelopes envelopes = new LogEnvelopes();
  private final CharsetDecoder utf8 = UTF_8.newDecoder();
  private final Map<String, String> unfinished = new LinkedHashMap<>();
  private final StringBuilder lines = new StringBuilder();
  private ByteBuffer ready = ByteBuffer.allocate(0);

  public LogUnwrapper(InputStream log) {
    super(log);
    blocks = BlockReader.loose(new LineEnds(log));
  }

  @Override
  public int read(byte[] bytes, int offset, int length) throws IOException {
    if (!ready.hasRemaining() && !fill()) {
      return -1;
    }
    int given = Math.min(length, ready.remaining());
    ready.get(bytes, offset, given);
    return given;
  }

  /** Text holds one byte in each char here, since a runtime may cut a line inside a character. */
  private boolean fill() throws IOException {
    lines.setLength(0);
    if (blocks.read(block)) {
      int ended = 0;
      while (block.next()) {
        lines.append("\n".repeat(block.lineNumber() - 1 - ended));
        ended = block.lineNumber() - 1;
        take(envelopes.open(new String(block.bytes(), block.start(), block.length(), ISO_8859_1)));
      }
      lines.append("\n".repeat(block.lineNumber() - ended));
    } else {
      unfinished.values().forEach(rest -> lines.append(clean(rest)).append('\n'));
      unfinished.clear();
    }
    ready = ByteBuffer.wrap(lines.toString().getBytes(ISO_8859_1));
    return ready.hasRemaining();
  }

  private void take(LogEnvelopes.Part part) {
    String before = unfinished.remove(part.source());
    String text = before == null ? part.text() : before + part.text();
    if (part.last() || unfinished.size() == MAX_SOURCES) {
      lines.append(clean(text));
    } else {
      // A record is the end of its line, and is no longer than this.
      unfinished.put(
          part.source(), text.substring(Math.max(0, text.length() - Format.MAX_LINE_BYTES)));
    }
  }

  private String clean(String line) {
    String text = line.stripTrailing();
    int record = text.indexOf(RecordScanner.OPENING_TEXT);
    if (record < 0 || isUtf8(text.substring(record))) {
      return text;
    }
    // The code page in which Windows saves text in the West. The hash tells whether that was it.
    String decoded = new String(text.getBytes(ISO_8859_1), Charset.forName("windows-1252"));
    return new String(decoded.getBytes(UTF_8), ISO_8859_1);
  }

  private boolean isUtf8(String bytes) {
    try {
      utf8.decode(ByteBuffer.wrap(bytes.getBytes(ISO_8859_1)));
      return true;
    } catch (CharacterCodingException e) {
      return false;
    }
  }

  /** Makes CR and CRLF into LF. No record holds a raw CR. */
  private static final class LineEnds extends BulkInput {
    private final InputStream in;
    private boolean afterCr;

    LineEnds(InputStream in) {
      super(in);
      this.in = in;
    }

    @Override
    public int read(byte[] bytes, int offset, int length) throws IOException {
      int count = in.read(bytes, offset, length);
      int kept = offset;
      for (int at = offset; at < offset + count; at++) {
        byte next = bytes[at];
        if (!(afterCr && next == '\n')) {
          bytes[kept++] = next == '\r' ? (byte) '\n' : next;
        }
        afterCr = next == '\r';
      }
      return count < 0 ? count : kept - offset;
    }
  }
}
