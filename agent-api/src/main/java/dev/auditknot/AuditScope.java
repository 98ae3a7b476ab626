package dev.auditknot;

import org.jspecify.annotations.Nullable;

/**
 * While it is open, the records of the thread that opened it have its actor, tenant and correlation
 * id. What it leaves out comes from the scope around it. A call's own values come first.
 */
public final class AuditScope implements AutoCloseable {
  private static final AuditScope NONE = new AuditScope(null);

  private final @Nullable Runnable closer;

  private AuditScope(@Nullable Runnable closer) {
    this.closer = closer;
  }

  /** Ends this scope, and any that this thread left open inside it. Closing again does nothing. */
  @Override
  public void close() {
    if (closer != null) {
      closer.run();
    }
  }

  /** Describes a scope. For one thread; a null leaves its field out. */
  public static final class Builder {
    private static final Builder INERT = new Builder(null);

    private final @Nullable Agent agent;
    private final Fields fields = new Fields();

    private Builder(@Nullable Agent agent) {
      this.agent = agent;
    }

    static Builder of(@Nullable Agent agent) {
      return agent == null ? INERT : new Builder(agent);
    }

    /**
     * Who is acting.
     *
     * @param type {@code user}, {@code api_key}, {@code service}, {@code system}, or a tag of your
     *     own
     * @param id a string, a number, a UUID or the like
     */
    public Builder actor(String type, @Nullable Object id) {
      return put("actor.type", type).put("actor.id", id);
    }

    /** Who really acts under the actor's name, such as an administrator who helps a customer. */
    public Builder impersonator(String type, @Nullable Object id) {
      return put("actor.impersonator.type", type).put("actor.impersonator.id", id);
    }

    /** Whose data is acted on. */
    public Builder tenant(@Nullable Object id) {
      return put("tenant", id);
    }

    /** What ties the records of one request or job together. */
    public Builder correlationId(@Nullable Object id) {
      return put("correlation_id", id);
    }

    /** Opens the scope on this thread. */
    public AuditScope open() {
      return agent == null ? NONE : new AuditScope(agent.scope().apply(fields.map()));
    }

    private Builder put(String key, @Nullable Object value) {
      if (agent != null) {
        fields.put(key, value);
      }
      return this;
    }
  }
}
