package dev.auditknot.agent.capture;

import dev.auditknot.agent.event.TransactionEnd;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The transactions that one call takes part in: the one that is open as it begins, those that begin
 * inside it, and any other that it uses. A transaction that sees each of its uses, and saw none by
 * this call, counts only if the call used nothing else.
 */
final class Joined {
  /** The numbers of a call's first and last use of a transaction; both 0 if it made none. */
  private static final class Part {
    final Transaction transaction;
    long firstUse;
    long lastUse;

    Part(Transaction transaction) {
      this.transaction = transaction;
    }

    boolean isIdle() {
      return transaction.seesEachUse && firstUse == 0;
    }
  }

  private final List<Part> open = new ArrayList<>(1);

  /** Of the parts that have ended, so that a long call keeps none of them. */
  private @Nullable TransactionEnd ended;

  private @Nullable TransactionEnd endedIdle;
  private @Nullable Transaction readOnly;

  /** One that follows the work from thread to thread. */
  private @Nullable Transaction following;

  private boolean outside;
  private boolean elsewhere;

  /**
   * @param current the one that is open as the call begins
   */
  Joined(@Nullable Transaction current) {
    if (current != null && current.readOnly) {
      readOnly = current;
    } else if (current != null) {
      open.add(new Part(current));
    }
  }

  synchronized void contain(Transaction begun) {
    dropEnded();
    open.add(new Part(begun));
  }

  /**
   * @param number rises with each use of the transaction
   */
  synchronized void use(Transaction transaction, long number) {
    Part part = partOf(transaction);
    if (part == null) {
      dropEnded();
      part = new Part(transaction);
      open.add(part);
    }
    part.firstUse = part.firstUse == 0 ? number : part.firstUse;
    part.lastUse = number;
  }

  /** The call is in this transaction on whichever thread it goes on. */
  synchronized void stayIn(Transaction transaction) {
    following = transaction;
  }

  synchronized void workOutside() {
    outside = true;
  }

  /** Some of the work has this end, whatever becomes of the rest. */
  synchronized void add(TransactionEnd end) {
    ended = end.and(ended);
  }

  /** The transaction has gone back to a savepoint, which was set after this many uses. */
  synchronized void undo(Transaction transaction, long uses) {
    Part part = partOf(transaction);
    if (part != null && (part.lastUse > uses || !transaction.seesEachUse)) {
      add(TransactionEnd.ROLLED_BACK);
      part.lastUse = uses;
      part.firstUse = part.firstUse > uses ? 0 : part.firstUse;
    }
  }

  /** The result is a future, whose work another thread may have done even if it is complete. */
  synchronized void mayWorkElsewhere() {
    following = null;
    elsewhere = true;
    for (Part part : open) {
      outside |= !part.transaction.seesEachUse && part.firstUse == 0;
    }
  }

  /** The work goes on after the method has returned, and so outside its transactions. */
  synchronized void workElsewhere() {
    elsewhere = true;
    readOnly = null;
    open.removeIf(part -> part.firstUse == 0 && part.transaction.ending() == null);
    outside = !open.isEmpty() || ended != null;
  }

  synchronized Fate fate() {
    if (following != null && following.readOnly) {
      readOnly = following;
    } else if (following != null) {
      use(following, following.countUse());
    }
    dropEnded();
    boolean anyUse = outside || elsewhere || ended != null;
    for (Part part : open) {
      anyUse |= !part.isIdle();
    }
    List<Transaction> awaited = new ArrayList<>(1);
    for (Part part : open) {
      if (!anyUse || !part.isIdle()) {
        awaited.add(part.transaction);
      }
    }
    TransactionEnd end = anyUse ? ended : endedIdle;
    return end == null && awaited.isEmpty() && readOnly != null
        ? Fate.in(readOnly)
        : new Fate(end, awaited, false, outside);
  }

  private @Nullable Part partOf(Transaction transaction) {
    for (Part part : open) {
      if (part.transaction == transaction) {
        return part;
      }
    }
    return null;
  }

  private void dropEnded() {
    for (Iterator<Part> parts = open.iterator(); parts.hasNext(); ) {
      Part part = parts.next();
      TransactionEnd end = part.transaction.ending();
      if (end != null) {
        parts.remove();
        if (part.isIdle()) {
          endedIdle = end.and(endedIdle);
        } else {
          ended = end.and(ended);
        }
      }
    }
  }
}
