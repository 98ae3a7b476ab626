package dev.auditknot.trail.read;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.HexFormat;

/** What a file's first bytes say that it is. */
public enum Packing {
  ZSTD(0, "28b52ffd"),
  GZIP(0, "1f8b"),
  ZIP(0, "504b0304"),
  TAR(257, "7573746172"),
  XZ(0, "fd377a585a00"),
  BZIP2(4, "314159265359"),
  SEVEN_ZIP(0, "377abcaf271c"),
  NONE(0, "");

  /** How many bytes tell. */
  public static final int HEAD_BYTES = 263;

  private final int offset;
  private final String magic;

  Packing(int offset, String magic) {
    this.offset = offset;
    this.magic = magic;
  }

  public static Packing of(byte[] head) {
    for (Packing packing : values()) {
      int end = packing.offset + packing.magic.length() / 2;
      if (end <= head.length
          && HexFormat.of().formatHex(head, packing.offset, end).equals(packing.magic)
          // Text may spell a tar's mark, but holds no zero before it.
          && (packing != TAR || new String(head, 0, end, ISO_8859_1).indexOf(0) >= 0)) {
        return packing;
      }
    }
    return NONE;
  }
}
