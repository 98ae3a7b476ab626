package dev.auditknot.trail.read;

import java.util.HexFormat;

/** Checks the parts of a JSON string that are not plain ASCII. Each check gives their length. */
final class JsonText {
  private static final int UNICODE_ESCAPE = 6;

  private JsonText() {}

  static int escapeLength(byte[] bytes, int at) throws MalformedTrailException {
    if ("\"\\/bfnrt".indexOf(bytes[at + 1]) >= 0) {
      return 2;
    }
    char unit = escapedUnit(bytes, at);
    if (!Character.isSurrogate(unit)) {
      return UNICODE_ESCAPE;
    }
    // Parsers disagree on what half a pair means.
    if (bytes[at + UNICODE_ESCAPE] != '\\'
        || !Character.isSurrogatePair(unit, escapedUnit(bytes, at + UNICODE_ESCAPE))) {
      throw MalformedTrailException.noRecord("a string holds a lone surrogate");
    }
    return 2 * UNICODE_ESCAPE;
  }

  static int utf8Length(byte[] bytes, int at) throws MalformedTrailException {
    int length = Integer.numberOfLeadingZeros(~bytes[at] << 24);
    boolean valid = length >= 2 && length <= 4;
    int codePoint = bytes[at] & (0x7f >> length);
    for (int i = 1; valid && i < length; i++) {
      valid = (bytes[at + i] & 0xc0) == 0x80;
      codePoint = (codePoint << 6) | (bytes[at + i] & 0x3f);
    }
    if (!valid || length != shortestLength(codePoint)) {
      throw MalformedTrailException.noRecord(
          "it is not valid UTF-8, as after saving it in a code page such as cp1252");
    }
    return length;
  }

  /** Zero for what UTF-8 cannot hold. */
  private static int shortestLength(int codePoint) {
    if (codePoint < 0x800) {
      return codePoint < 0x80 ? 1 : 2;
    }
    if (codePoint <= Character.MAX_VALUE) {
      return Character.isSurrogate((char) codePoint) ? 0 : 3;
    }
    return codePoint <= Character.MAX_CODE_POINT ? 4 : 0;
  }

  private static char escapedUnit(byte[] bytes, int at) throws MalformedTrailException {
    int unit = 0;
    for (int i = 2; i < UNICODE_ESCAPE; i++) {
      if (bytes[at + 1] != 'u' || !HexFormat.isHexDigit(bytes[at + i])) {
        throw MalformedTrailException.noRecord("a string holds an escape that JSON does not have");
      }
      unit = (unit << 4) | HexFormat.fromHexDigit(bytes[at + i]);
    }
    return (char) unit;
  }
}
