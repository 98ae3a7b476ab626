package dev.auditknot.trail.format;

import org.jspecify.annotations.Nullable;

/** The name of a segment's file. Names sort by first seq, and the form that counts comes first. */
public record SegmentName(long firstSeq, Form form) implements Comparable<SegmentName> {
  private static final int DIGITS = 16;

  /** How a segment is stored, in the order that sealing goes through. */
  public enum Form {
    PLAIN(".jsonl"),
    COMPRESSED(".jsonl.zst"),
    ENCRYPTED(".jsonl.zst.age");

    private final String suffix;

    Form(String suffix) {
      this.suffix = suffix;
    }
  }

  public static SegmentName plain(long firstSeq) {
    return new SegmentName(firstSeq, Form.PLAIN);
  }

  /** Returns null for the name of any other file. */
  public static @Nullable SegmentName parse(String fileName) {
    for (Form form : Form.values()) {
      if (fileName.length() == DIGITS + form.suffix.length() && fileName.endsWith(form.suffix)) {
        for (int i = 0; i < DIGITS; i++) {
          if (fileName.charAt(i) < '0' || fileName.charAt(i) > '9') {
            return null;
          }
        }
        return new SegmentName(Long.parseLong(fileName, 0, DIGITS, 10), form);
      }
    }
    return null;
  }

  public String fileName() {
    return new JsonBuffer(DIGITS).digits(firstSeq, DIGITS) + form.suffix;
  }

  public String checksumFileName() {
    return fileName() + Format.CHECKSUM_SUFFIX;
  }

  @Override
  public int compareTo(SegmentName other) {
    int bySeq = Long.compare(firstSeq, other.firstSeq);
    return bySeq != 0 ? bySeq : form.compareTo(other.form);
  }
}
