package dev.auditknot.agent.frameworks.springtx;

import dev.auditknot.agent.frameworks.jdbc.sql.SqlStates;
import java.util.regex.Pattern;

/** Tells a commit that certainly did not happen from one whose answer may only have been lost. */
final class CommitFailures {
  private static final int MAX_CAUSES = 20;

  /** Where Spring runs its callbacks, and where JPA providers flush. */
  private static final Pattern BEFORE_COMMIT =
      Pattern.compile("(?i).*before(Transaction)?(Commit|Completion).*");

  private CommitFailures() {}

  /** It was thrown before the database was asked to commit, or the database has refused. */
  static boolean isCertain(Throwable error) {
    Throwable cause = error;
    for (int i = 0; i < MAX_CAUSES && cause != null; i++) {
      if (SqlStates.refusesCommit(cause) || cameBeforeCommit(cause)) {
        return true;
      }
      cause = cause.getCause();
    }
    return false;
  }

  /** Frames below the commit belong to its caller, which may be another transaction's callback. */
  private static boolean cameBeforeCommit(Throwable error) {
    for (StackTraceElement frame : error.getStackTrace()) {
      if (frame.getMethodName().equals("processCommit")) {
        return false;
      } else if (BEFORE_COMMIT.matcher(frame.getMethodName()).matches()) {
        return true;
      }
    }
    return false;
  }
}
