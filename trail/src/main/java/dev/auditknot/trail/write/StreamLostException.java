package dev.auditknot.trail.write;

import java.io.IOException;

/** A stream cannot be continued. It is left as it is, and a new one names it. */
public final class StreamLostException extends IOException {
  private static final long serialVersionUID = 1;

  /** Which of the records that were written may be gone. */
  enum Extent {
    NONE,
    UNSYNCED,
    ACTIVE_SEGMENT
  }

  private final String reason;
  private final Extent extent;

  StreamLostException(String reason, Extent extent, String message) {
    super(message);
    this.reason = reason;
    this.extent = extent;
  }

  static StreamLostException damaged(String message) {
    return new StreamLostException("damaged", Extent.UNSYNCED, message);
  }

  /** The stream's files are whole, and take no more bytes. */
  public static StreamLostException unwritable(Throwable cause) {
    return new StreamLostException("unwritable", Extent.NONE, Faults.describe(cause));
  }

  /** The tag for {@code previous.reason}. */
  public String reason() {
    return reason;
  }

  Extent extent() {
    return extent;
  }
}
