package dev.auditknot.trail.write;

import java.io.IOException;
import java.nio.file.Path;

/** Keeps finished segments readable for someone who has yet to read them. */
public interface Hold {
  /** What would make a segment unreadable. */
  enum Threat {
    ENCRYPTION,
    RETENTION
  }

  /** Whether the segment must stay as it is for now; then so must the later ones. */
  boolean keeps(Path stream, long firstSeq, Threat threat) throws IOException;

  /** Asked just before the segment is taken. True lets it go, with any loss accounted for. */
  boolean release(Path stream, long firstSeq, Threat threat) throws IOException;
}
