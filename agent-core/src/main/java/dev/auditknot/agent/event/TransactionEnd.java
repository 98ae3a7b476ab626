package dev.auditknot.agent.event;

import dev.auditknot.Outcome;

/** A record's {@code transaction}. */
public enum TransactionEnd {
  COMMITTED("committed"),
  ROLLED_BACK("rolled_back"),

  /** The commit or the rollback failed in a way that leaves the database's decision open. */
  IN_DOUBT("unknown"),

  /** The record is written before the transaction has ended. */
  OPEN("unknown");

  final String word;

  TransactionEnd(String word) {
    this.word = word;
  }

  /** How a call has ended, now that its transaction has. What was read stays read. */
  public Ending settle(Ending own, boolean readOnly) {
    boolean undone = !readOnly && own.outcome().equals(Ending.SUCCESS.outcome());
    Ending ending = undone ? inPlaceOfSuccess() : own;
    return new Ending(
        ending.outcome(), ending.kind(), ending.type(), ending.message(), ending.retryable(), this);
  }

  private Ending inPlaceOfSuccess() {
    return switch (this) {
      case COMMITTED -> Ending.SUCCESS;
      case ROLLED_BACK -> Ending.of(Outcome.FAILURE, "rolled_back");
      case IN_DOUBT -> Ending.of(Outcome.FAILURE, "transaction_in_doubt");
      case OPEN -> Ending.PENDING;
    };
  }
}
