package dev.auditknot.agent.event;

import dev.auditknot.Outcome;
import dev.auditknot.agent.value.Snapshots;
import dev.auditknot.agent.value.Texts;
import org.jspecify.annotations.Nullable;

/**
 * A record's {@code outcome}, {@code error} and {@code transaction}. The error's texts are
 * snapshots.
 *
 * @param kind null where there is no error
 */
public record Ending(
    String outcome,
    @Nullable Object kind,
    @Nullable Object type,
    @Nullable Object message,
    @Nullable Boolean retryable,
    @Nullable TransactionEnd transaction) {
  public static final Ending SUCCESS = of("success", null);
  public static final Ending PENDING = of("pending", null);
  public static final Ending CANCELLED = of("failure", "cancelled");

  /** Nothing refers to the future, publisher or coroutine any more, so it can never finish. */
  public static final Ending ABANDONED = of("failure", "abandoned");

  /** A strict call was refused after its pending record had set out. */
  public static final Ending REFUSED =
      new Ending("failure", "audit_unavailable", null, null, true, null);

  public static final Ending DENIED = of("denied", "permission_denied");
  public static final Ending UNAUTHENTICATED = of("denied", "unauthenticated");

  /** A failure of which no more is known. */
  public static final Ending FAILED = of("failure", "execution_failed");

  private static final int OWN_BYTES = 64;

  public static Ending of(Outcome outcome, @Nullable String kind) {
    return of(word(outcome), kind);
  }

  public boolean isSuccess() {
    return outcome.equals(SUCCESS.outcome);
  }

  public boolean isDenied() {
    return outcome.equals(DENIED.outcome);
  }

  public boolean isPending() {
    return outcome.equals(PENDING.outcome);
  }

  public Ending withType(String className) {
    return new Ending(outcome, kind, Texts.name(className), message, retryable, transaction);
  }

  public Ending withTransaction(@Nullable TransactionEnd end) {
    return new Ending(outcome, kind, type, message, retryable, end);
  }

  public Ending withOutcome(Outcome other) {
    return new Ending(word(other), kind, type, message, retryable, transaction);
  }

  public Ending withMessage(Object text) {
    return new Ending(outcome, kind, type, text, retryable, transaction);
  }

  int weightBytes() {
    return kind == null
        ? OWN_BYTES
        : OWN_BYTES
            + Snapshots.weightBytes(kind)
            + Snapshots.weightBytes(type)
            + Snapshots.weightBytes(message);
  }

  private static Ending of(String outcome, @Nullable String kind) {
    return new Ending(outcome, kind == null ? null : Texts.name(kind), null, null, null, null);
  }

  private static String word(Outcome outcome) {
    return outcome == Outcome.SUCCESS
        ? "success"
        : outcome == Outcome.DENIED ? "denied" : "failure";
  }
}
