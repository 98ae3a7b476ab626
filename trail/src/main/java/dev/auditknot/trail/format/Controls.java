package dev.auditknot.trail.format;

import java.util.HexFormat;

/** The characters that a terminal or a text layout acts on. They are never written raw. */
public final class Controls {
  private Controls() {}

  /** C0, DEL, C1, the line and paragraph separators, and the bidirectional controls. */
  public static boolean isControl(char c) {
    if (c <= 0x9f) {
      return c < 0x20 || c >= 0x7f;
    }
    return c == 0x061c
        || c == 0x200e
        || c == 0x200f
        || (c >= 0x2028 && c <= 0x202e)
        || (c >= 0x2066 && c <= 0x2069);
  }

  /** The text with each control spelt as its escape, for a message or a table. */
  public static String visible(String text) {
    StringBuilder shown = new StringBuilder(text.length());
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (isControl(c)) {
        shown.append(escape(c));
      } else {
        shown.append(c);
      }
    }
    return shown.toString();
  }

  static String escape(char c) {
    return switch (c) {
      case '\n' -> "\\n";
      case '\r' -> "\\r";
      case '\t' -> "\\t";
      default -> "\\u" + HexFormat.of().toHexDigits(c);
    };
  }
}
