package dev.auditknot.trail.verify;

import java.io.IOException;
import java.nio.file.Path;

/** There is nothing to verify, which must never pass for success. */
public final class NoTrailException extends IOException {
  private static final long serialVersionUID = 1;

  NoTrailException(Path path, String why) {
    super("no trail found in " + path + ": " + why);
  }
}
