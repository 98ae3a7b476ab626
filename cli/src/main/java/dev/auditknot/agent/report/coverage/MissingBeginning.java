package dev.auditknot.agent.report.coverage;

import dev.auditknot.agent.report.page.Ref;
import dev.auditknot.trail.verify.Note;
import dev.auditknot.trail.verify.StreamReport;

/**
 * The beginning of a stream, which retention deleted or which could not be read.
 *
 * @param first the oldest record that was read
 */
record MissingBeginning(String service, Ref first, long beforeMillis, Absence.Cause cause) {
  static MissingBeginning of(Run oldest, StreamReport stream) {
    boolean pruned = stream.hasNote(Note.Kind.PRUNED) && stream.firstSeq() == oldest.first.seq();
    Absence.Cause cause = pruned ? Absence.Cause.PRUNED : Absence.Cause.UNREAD;
    return new MissingBeginning(oldest.service, oldest.first, oldest.fromMillis, cause);
  }
}
