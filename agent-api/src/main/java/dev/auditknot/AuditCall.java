package dev.auditknot;

import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * An audited call in progress. Any thread may add to it until the call has ended; for a method that
 * returns a future or a publisher, that is when the result has.
 */
public final class AuditCall {
  private static final AuditCall NONE = new AuditCall(null);

  private final @Nullable Consumer<Map<String, ?>> call;

  private AuditCall(@Nullable Consumer<Map<String, ?>> call) {
    this.call = call;
  }

  static AuditCall of(@Nullable Agent agent) {
    Consumer<Map<String, ?>> call = agent == null ? null : agent.current().get();
    return call == null ? NONE : new AuditCall(call);
  }

  /** Adds a value, which is redacted if its name or its type looks like a secret's. */
  public AuditCall detail(String name, @Nullable Object value) {
    return detail(name, value, null);
  }

  /** Adds a value, hidden as stated whatever its name. It replaces one of the same name. */
  public AuditCall detail(String name, @Nullable Object value, @Nullable Redaction redaction) {
    if (call != null) {
      call.accept(new Fields().detail(name, value, redaction).map());
    }
    return this;
  }

  /**
   * Adds a field's change. It is redacted if its name or its type looks like a secret's. A field
   * that changes again keeps its first old value.
   */
  public AuditCall change(String field, @Nullable Object old, @Nullable Object now) {
    return change(field, old, now, null);
  }

  /** Adds a field's change, with both values hidden as stated whatever its name. */
  public AuditCall change(
      String field, @Nullable Object old, @Nullable Object now, @Nullable Redaction redaction) {
    if (call != null) {
      call.accept(new Fields().change(field, old, now, redaction).map());
    }
    return this;
  }

  /** For code that fails or refuses without throwing. A call that throws is never a success. */
  public AuditCall outcome(Outcome outcome) {
    if (call != null) {
      call.accept(new Fields().constant("outcome", outcome).map());
    }
    return this;
  }
}
