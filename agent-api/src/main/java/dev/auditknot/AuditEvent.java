package dev.auditknot;

import org.jspecify.annotations.Nullable;

/** An event that is described by hand. For one thread; its values are read by {@link #record}. */
public final class AuditEvent {
  private static final AuditEvent INERT = new AuditEvent(null);

  private final @Nullable Agent agent;
  private final Fields fields = new Fields();

  private AuditEvent(@Nullable Agent agent) {
    this.agent = agent;
  }

  static AuditEvent of(@Nullable Agent agent, String action) {
    return agent == null ? INERT : new AuditEvent(agent).put("action", action);
  }

  /** By default a success, or a failure if there is an {@link #errorKind}. */
  public AuditEvent outcome(Outcome outcome) {
    return constant("outcome", outcome);
  }

  /** A stable tag for what went wrong, such as {@code token_expired}. */
  public AuditEvent errorKind(String kind) {
    return put("error.kind", kind);
  }

  /** Who acted, in place of the scope's actor. */
  public AuditEvent actor(String type, @Nullable Object id) {
    return put("actor.type", type).put("actor.id", id);
  }

  /** Who really acted under the actor's name. */
  public AuditEvent impersonator(String type, @Nullable Object id) {
    return put("actor.impersonator.type", type).put("actor.impersonator.id", id);
  }

  /** Whose data was acted on, in place of the scope's tenant. */
  public AuditEvent tenant(@Nullable Object id) {
    return put("tenant", id);
  }

  /** What was acted on. */
  public AuditEvent resource(String type, @Nullable Object id) {
    return put("resource.type", type).put("resource.id", id);
  }

  /** Adds a value, which is redacted if its name or its type looks like a secret's. */
  public AuditEvent detail(String name, @Nullable Object value) {
    return detail(name, value, null);
  }

  /** Adds a value, hidden as stated whatever its name. */
  public AuditEvent detail(String name, @Nullable Object value, @Nullable Redaction redaction) {
    if (agent != null) {
      fields.detail(name, value, redaction);
    }
    return this;
  }

  /**
   * Adds a field's change. It is redacted if its name or its type looks like a secret's. A field
   * that changes again keeps its first old value.
   */
  public AuditEvent change(String field, @Nullable Object old, @Nullable Object now) {
    return change(field, old, now, null);
  }

  /** Adds a field's change, with both values hidden as stated whatever its name. */
  public AuditEvent change(
      String field, @Nullable Object old, @Nullable Object now, @Nullable Redaction redaction) {
    if (agent != null) {
      fields.change(field, old, now, redaction);
    }
    return this;
  }

  /** What {@link #record} waits for. There is no method to refuse, so strict acts as durable. */
  public AuditEvent delivery(Delivery delivery) {
    return constant("delivery", delivery);
  }

  /** Records the event. */
  public void record() {
    if (agent != null) {
      agent.event().accept(fields.map());
    }
  }

  private AuditEvent constant(String key, @Nullable Enum<?> constant) {
    return put(key, constant == null ? null : constant.name());
  }

  private AuditEvent put(String key, @Nullable Object value) {
    if (agent != null) {
      fields.put(key, value);
    }
    return this;
  }
}
