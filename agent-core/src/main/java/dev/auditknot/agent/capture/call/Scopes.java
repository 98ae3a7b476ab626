package dev.auditknot.agent.capture.call;

import dev.auditknot.agent.capture.encode.Context;
import org.jspecify.annotations.Nullable;

/** The open scopes of one thread, which owns this object. Any thread may close one. */
public final class Scopes {
  /** Not the thread itself, which would keep its context class loader after it has ended. */
  private final long ownerId = Thread.currentThread().getId();

  private @Nullable Scope innermost;

  Scopes() {}

  public Context context() {
    Scope scope = innermost;
    while (scope != null && scope.closed) {
      scope = scope.outer;
      innermost = scope;
    }
    return scope == null ? Context.EMPTY : scope.context;
  }

  /** Puts the context in force until the result is run. */
  public Runnable open(Context context) {
    context();
    Scope scope = new Scope(context, innermost);
    innermost = scope;
    return scope;
  }

  private final class Scope implements Runnable {
    private final Context context;
    private final @Nullable Scope outer;
    private volatile boolean closed;

    Scope(Context context, @Nullable Scope outer) {
      this.context = context;
      this.outer = outer;
    }

    /** Also ends scopes left open inside this one, whose actor would pass to the next request. */
    @Override
    public void run() {
      if (closed) {
        return;
      }
      closed = true;
      if (Thread.currentThread().getId() == ownerId) {
        Scope open = innermost;
        while (open != null && open != this) {
          open = open.outer;
        }
        innermost = open == null ? innermost : outer;
      }
    }
  }
}
