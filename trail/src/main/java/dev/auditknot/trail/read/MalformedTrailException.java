package dev.auditknot.trail.read;

import java.io.IOException;

/** The bytes were read, but are not what the format allows. Any other IOException says nothing. */
public class MalformedTrailException extends IOException {
  private static final long serialVersionUID = 1;

  public MalformedTrailException(String reason) {
    super(reason);
  }

  static MalformedTrailException noRecord(String why) {
    return new MalformedTrailException("the line is not a record: " + why);
  }
}
