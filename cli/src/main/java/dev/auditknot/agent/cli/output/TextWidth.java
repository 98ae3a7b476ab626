package dev.auditknot.agent.cli.output;

/** Measures and cuts text in a terminal's columns. */
final class TextWidth {
  /** Pairs of first and last code points that take two columns. Doubtful symbols count as wide. */
  private static final int[] WIDE = {
    0x1100, 0x115f, 0x231a, 0x23f3, 0x25fd, 0x27bf, 0x2b1b, 0x2b55, 0x2e80, 0xa4cf, 0xa960, 0xa97f,
    0xac00, 0xd7a3, 0xf900, 0xfaff, 0xfe10, 0xfe6f, 0xff00, 0xff60, 0xffe0, 0xffe6, 0x16fe0,
    0x1b2ff, 0x1f000, 0x3fffd
  };

  private TextWidth() {}

  static int of(String text) {
    return text.codePoints().map(TextWidth::of).sum();
  }

  /** An ellipsis shows that the end is missing. */
  static String cut(String text, int columns) {
    if (text.length() <= columns / 2 || of(text) <= columns) {
      return text;
    }
    int end = 0;
    for (int used = 1; (used += of(text.codePointAt(end))) <= columns; ) {
      end = text.offsetByCodePoints(end, 1);
    }
    return text.substring(0, end) + "…";
  }

  private static int of(int codePoint) {
    int type = Character.getType(codePoint);
    if (type == Character.NON_SPACING_MARK || type == Character.ENCLOSING_MARK) {
      // This one turns the symbol before it into a wide emoji.
      return codePoint == 0xfe0f ? 1 : 0;
    }
    for (int i = 0; i < WIDE.length && codePoint >= WIDE[i]; i += 2) {
      if (codePoint <= WIDE[i + 1]) {
        return 2;
      }
    }
    return 1;
  }
}
