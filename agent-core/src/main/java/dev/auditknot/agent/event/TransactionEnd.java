package dev.auditknot.agent.event;

import dev.auditknot.Outcome;
import org.jspecify.annotations.Nullable;

/** A record's {@code transaction}. Of two in one call, the one that is declared later prevails. */
public enum TransactionEnd {
  COMMITTED("committed"),
  ROLLED_BACK("rolled_back"),

  /** Some of the call's work was committed, and some rolled back. */
  MIXED("mixed"),

  /** The call used a transaction that had ended. It may only have read. */
  OVER("unknown"),

  /** The commit or the rollback failed in a way that leaves the database's decision open. */
  IN_DOUBT("unknown"),

  /** The record is written before the transaction has ended. */
  OPEN("unknown");

  final String word;

  TransactionEnd(String word) {
    this.word = word;
  }

  /** The end of work that was done in two transactions. */
  public TransactionEnd and(@Nullable TransactionEnd other) {
    if (other == null || other == this) {
      return this;
    }
    TransactionEnd later = compareTo(other) > 0 ? this : other;
    if (later == OVER && (this == ROLLED_BACK || other == ROLLED_BACK)) {
      return IN_DOUBT;
    }
    return later == ROLLED_BACK ? MIXED : later;
  }

  /** How a call has ended, now that its transaction has. What was read stays read. */
  public Ending settle(Ending own, boolean readOnly) {
    return (!readOnly && own.isSuccess() ? inPlaceOfSuccess() : own).withTransaction(this);
  }

  private Ending inPlaceOfSuccess() {
    return switch (this) {
      case COMMITTED, MIXED, OVER -> Ending.SUCCESS;
      case ROLLED_BACK -> Ending.of(Outcome.FAILURE, "rolled_back");
      case IN_DOUBT -> Ending.of(Outcome.FAILURE, "transaction_in_doubt");
      case OPEN -> Ending.PENDING;
    };
  }
}
