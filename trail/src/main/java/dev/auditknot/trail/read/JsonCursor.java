package dev.auditknot.trail.read;

/**
 * Steps over JSON without spaces and checks it, allocating nothing. A general parser would cost
 * more than the hash.
 *
 * <p>The caller has found {@code ,"prev_hash":"} and 64 more bytes at {@code end}. That stops every
 * search, so the loops need no bound of their own, and only a string can run past the end.
 */
final class JsonCursor {
  private static final int MAX_DEPTH = 64;
  private static final int MAX_OPEN_NAMES = 128;

  /** The fingerprints of the names in the objects that are open. */
  private final long[] names = new long[MAX_OPEN_NAMES];

  private byte[] bytes = {};
  private int start;
  private int end;
  private int at;
  private int nameCount;
  private boolean escaped;
  private boolean namesInDoubt;

  void reset(byte[] line, int from, int to) {
    bytes = line;
    start = from;
    at = from;
    end = to;
    nameCount = 0;
    namesInDoubt = false;
  }

  int position() {
    return at;
  }

  /** Whether the last string held an escape. */
  boolean escaped() {
    return escaped;
  }

  /** Whether fingerprints could not rule out that an object has a name twice. */
  boolean namesInDoubt() {
    return namesInDoubt;
  }

  void expect(Literal literal) throws MalformedTrailException {
    if (!literal.isAt(bytes, at)) {
      throw expected(literal.text());
    }
    at += literal.length();
  }

  /** For a literal that begins with the last string's closing quote, to be a word long. */
  void expectAfterString(Literal literal) throws MalformedTrailException {
    at--;
    expect(literal);
  }

  void expect(char syntax) throws MalformedTrailException {
    if (!skip(syntax)) {
      throw expected(String.valueOf(syntax));
    }
  }

  /** Steps over the rest of a string whose opening quote has been read. */
  void restOfString() throws MalformedTrailException {
    escaped = false;
    at = Words.plainTextEnd(bytes, at);
    if (bytes[at] != '"') {
      unusualText();
    }
    if (++at > end) {
      throw MalformedTrailException.noRecord("a string is not closed");
    }
  }

  /** Reads a whole number above zero, of up to 16 digits. */
  long count() throws MalformedTrailException {
    int from = at;
    long value = 0;
    for (; isDigit(); at++) {
      value = value * 10 + bytes[at] - '0';
    }
    if (at == from || at - from > 16 || bytes[from] == '0') {
      at = from;
      throw expected("a number from 1 up");
    }
    return value;
  }

  /** Steps over a name and its colon, and returns its fingerprint. */
  long name(int firstSibling) throws MalformedTrailException {
    expect('"');
    int from = at;
    restOfString();
    long name = fingerprint(bytes, from, at - 1 - from);
    expect(':');
    for (int i = firstSibling; i < nameCount; i++) {
      namesInDoubt |= names[i] == name;
    }
    if (escaped || nameCount == MAX_OPEN_NAMES) {
      namesInDoubt = true;
    } else {
      names[nameCount++] = name;
    }
    return name;
  }

  void value(int depth) throws MalformedTrailException {
    if (skip('"')) {
      restOfString();
    } else if (depth == MAX_DEPTH) {
      throw MalformedTrailException.noRecord("it nests more than " + MAX_DEPTH + " levels deep");
    } else if (skip('{')) {
      restOfObject(depth + 1);
    } else if (skip('[')) {
      restOfArray(depth + 1);
    } else if (isDigit() || bytes[at] == '-') {
      number();
    } else if (!skip("true") && !skip("false") && !skip("null")) {
      throw expected("a value");
    }
  }

  void restOfObject(int depth) throws MalformedTrailException {
    if (skip('}')) {
      return;
    }
    int firstSibling = nameCount;
    do {
      name(firstSibling);
      value(depth);
    } while (skip(','));
    expect('}');
    nameCount = firstSibling;
  }

  /** Equal names have equal fingerprints. Needs 8 bytes at {@code from}. */
  static long fingerprint(byte[] bytes, int from, int length) {
    long first = Words.at(bytes, from);
    return length < Long.BYTES
        ? first & ((1L << (Byte.SIZE * length)) - 1)
        : (first + length) * 0x9e3779b97f4a7c15L + Words.at(bytes, from + length - Long.BYTES);
  }

  private void restOfArray(int depth) throws MalformedTrailException {
    if (!skip(']')) {
      do {
        value(depth);
      } while (skip(','));
      expect(']');
    }
  }

  private void unusualText() throws MalformedTrailException {
    while (bytes[at] != '"') {
      if (bytes[at] == '\\') {
        escaped = true;
        at += JsonText.escapeLength(bytes, at);
      } else if (bytes[at] < 0) {
        at += JsonText.utf8Length(bytes, at);
      } else {
        throw MalformedTrailException.noRecord("a string holds a raw control character");
      }
      at = Words.plainTextEnd(bytes, at);
    }
  }

  private void number() throws MalformedTrailException {
    skip('-');
    if (!skip('0')) {
      digits();
    }
    if (skip('.')) {
      digits();
    }
    if (skip('e') || skip('E')) {
      if (!skip('+')) {
        skip('-');
      }
      digits();
    }
  }

  private void digits() throws MalformedTrailException {
    if (!isDigit()) {
      throw expected("a digit");
    }
    while (isDigit()) {
      at++;
    }
  }

  private boolean isDigit() {
    return bytes[at] >= '0' && bytes[at] <= '9';
  }

  private boolean skip(char syntax) {
    if (bytes[at] != syntax) {
      return false;
    }
    at++;
    return true;
  }

  private boolean skip(String word) {
    for (int i = 0; i < word.length(); i++) {
      if (bytes[at + i] != word.charAt(i)) {
        return false;
      }
    }
    at += word.length();
    return true;
  }

  private MalformedTrailException expected(String what) {
    return MalformedTrailException.noRecord("expected " + what + " at byte " + (at - start + 1));
  }
}
