package dev.auditknot.trail.write;

import java.io.IOException;

/** Ends the search for a stream to continue, before anything was changed. */
final class OverdueException extends IOException {
  private static final long serialVersionUID = 1;
}
