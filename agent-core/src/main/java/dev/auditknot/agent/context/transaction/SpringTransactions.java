package dev.auditknot.agent.context.transaction;

import static java.util.Objects.requireNonNull;

import dev.auditknot.agent.capture.call.Recorder;
import dev.auditknot.agent.capture.call.Transaction;
import dev.auditknot.agent.capture.encode.TransactionEnd;
import dev.auditknot.agent.config.Options;
import dev.auditknot.agent.config.WebOptions;
import dev.auditknot.agent.context.hook.Accessor;
import dev.auditknot.agent.context.hook.Hook;
import java.util.List;
import java.util.Map;
import java.util.WeakHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Follows Spring's {@code AbstractPlatformTransactionManager}, whose transactions each stay on one
 * thread. A synchronization would not do: it can be switched off, and learns of no savepoint.
 */
public final class SpringTransactions {
  private static final Accessor IS_NEW = new Accessor("isNewTransaction");
  private static final Accessor HAS_TRANSACTION = new Accessor("hasTransaction");
  private static final Accessor SUSPENDED = new Accessor("getSuspendedResources");
  private static final Accessor IS_READ_ONLY = new Accessor("isReadOnly");

  /** By the {@code STATUS_} constants of {@code TransactionSynchronization}. */
  private static final List<TransactionEnd> ENDS =
      List.of(TransactionEnd.COMMITTED, TransactionEnd.ROLLED_BACK, TransactionEnd.IN_DOUBT);

  /**
   * A status that began a transaction, or suspended one and began none.
   *
   * @param savepoints their marks, for as long as the application can still roll back to them
   */
  private record Level(
      Object status,
      @Nullable Transaction transaction,
      Map<Object, Long> savepoints,
      @Nullable Level outer) {}

  private static final ThreadLocal<@Nullable Level> INNERMOST = new ThreadLocal<>();

  private final Recorder recorder;
  private final long maxBytes;

  public SpringTransactions(Recorder recorder, Options options) {
    this.recorder = recorder;
    this.maxBytes = options.get(WebOptions.TRANSACTION_MAX_BYTES);
  }

  public Hook begin() {
    Hook.After begun = (status, thrown) -> push(status);
    return (manager, arguments) -> begun;
  }

  /** Comes before the application's own callbacks, whose calls are outside the transaction. */
  public Hook commit() {
    return (manager, arguments) -> {
      end(arguments[0], TransactionEnd.COMMITTED);
      return null;
    };
  }

  public Hook complete() {
    return (manager, arguments) -> {
      end(arguments[0], ENDS.get((Integer) requireNonNull(arguments[1])));
      return null;
    };
  }

  /** The savepoint of a nested transaction is not returned, and is known by its status. */
  public Hook savepoint() {
    return (status, arguments) ->
        (savepoint, thrown) -> {
          Level level = INNERMOST.get();
          if (thrown == null && level != null && level.transaction != null) {
            level.savepoints.put(savepoint == null ? status : savepoint, level.transaction.mark());
          }
        };
  }

  public Hook rollBackToSavepoint() {
    return (status, arguments) -> {
      Level level = INNERMOST.get();
      Transaction transaction = level == null ? null : level.transaction;
      Object savepoint = arguments.length == 0 ? status : arguments[0];
      Long mark = level == null ? null : level.savepoints.get(savepoint);
      return (result, thrown) -> {
        if (thrown == null && transaction != null && mark != null) {
          transaction.rollBackTo(mark);
        }
      };
    };
  }

  private void push(@Nullable Object status) {
    boolean isNew = IS_NEW.isTrue(status);
    if (isNew || (!HAS_TRANSACTION.isTrue(status) && SUSPENDED.on(status) != null)) {
      Transaction transaction =
          isNew ? new Transaction(recorder, IS_READ_ONLY.isTrue(status), maxBytes) : null;
      enter(new Level(requireNonNull(status), transaction, new WeakHashMap<>(1), INNERMOST.get()));
    }
  }

  /** A status that only took part in a transaction has no level, and ends nothing. */
  private void end(@Nullable Object status, TransactionEnd how) {
    Level level = INNERMOST.get();
    while (level != null && level.status != status) {
      level = level.outer;
    }
    if (level != null) {
      enter(without(requireNonNull(INNERMOST.get()), status));
      if (level.transaction != null) {
        level.transaction.end(how);
      }
    }
  }

  /** The transactions of two managers may end in any order. */
  private static @Nullable Level without(Level level, @Nullable Object status) {
    if (level.status == status) {
      return level.outer;
    }
    Level outer = without(requireNonNull(level.outer), status);
    return new Level(level.status, level.transaction, level.savepoints, outer);
  }

  private void enter(@Nullable Level level) {
    INNERMOST.set(level);
    recorder.stack().transaction = level == null ? null : level.transaction;
  }
}
