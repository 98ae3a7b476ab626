package dev.auditknot.agent.capture.value;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;

/** Text as editors and shells save it. */
public final class SavedText {
  private SavedText() {}

  /** Reads UTF-8, or UTF-16 after its byte-order mark, and drops the mark. */
  public static String decode(byte[] bytes) {
    int mark = bytes.length < 2 ? 0 : (bytes[0] & 0xff) << 8 | (bytes[1] & 0xff);
    String text = new String(bytes, mark == 0xfffe || mark == 0xfeff ? UTF_16 : UTF_8);
    return text.startsWith("\ufeff") ? text.substring(1) : text;
  }
}
