package dev.auditknot.agent.capture;

import dev.auditknot.agent.event.Ending;
import dev.auditknot.agent.event.TransactionEnd;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What has become of the transactions that one call took part in.
 *
 * @param end that of those which have ended; null if none has
 * @param awaited those that are still open
 * @param readOnly whether a success stays one, since what was read stays read
 * @param partlyOutside whether some of the work may have been done where no rollback reaches
 */
record Fate(
    @Nullable TransactionEnd end,
    List<Transaction> awaited,
    boolean readOnly,
    boolean partlyOutside) {
  /** Of work that is done in this transaction alone. */
  static Fate in(Transaction transaction) {
    return new Fate(null, List.of(transaction), transaction.readOnly, false);
  }

  /** The first of those that are awaited has ended. */
  Fate after(TransactionEnd how) {
    List<Transaction> rest =
        how == TransactionEnd.OPEN ? List.of() : awaited.subList(1, awaited.size());
    return new Fate(how.and(end), rest, readOnly, partlyOutside);
  }

  Ending settle(Ending own) {
    if (end == null) {
      return own;
    }
    return (partlyOutside && end == TransactionEnd.ROLLED_BACK ? TransactionEnd.IN_DOUBT : end)
        .settle(own, readOnly);
  }
}
