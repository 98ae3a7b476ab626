package dev.auditknot.trail.read;

import static java.nio.charset.StandardCharsets.US_ASCII;

/** A fixed piece of JSON of 8 to 24 bytes, compared as three overlapping words. */
record Literal(String text, int length, long first, long middle, long last) {
  static Literal of(String text) {
    byte[] bytes = text.getBytes(US_ASCII);
    int lastAt = bytes.length - Long.BYTES;
    return new Literal(
        text,
        bytes.length,
        Words.at(bytes, 0),
        Words.at(bytes, lastAt / 2),
        Words.at(bytes, lastAt));
  }

  boolean isAt(byte[] bytes, int index) {
    int lastAt = length - Long.BYTES;
    return Words.at(bytes, index) == first
        && Words.at(bytes, index + lastAt / 2) == middle
        && Words.at(bytes, index + lastAt) == last;
  }
}
