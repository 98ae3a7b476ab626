package dev.auditknot.agent.capture;

import dev.auditknot.agent.context.Actor;
import dev.auditknot.agent.context.Context;
import dev.auditknot.agent.context.Request;
import dev.auditknot.agent.context.Trace;
import dev.auditknot.agent.integration.Integrations;
import dev.auditknot.agent.value.Cut;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Works out each thread's {@link Context}: from its scopes, then its request, then the sources. A
 * context or a request moves to another thread by being entered there.
 */
public final class Contexts {
  private static final String SERVER = "the server";

  private final Recorder recorder;
  private final Integrations integrations;

  Contexts(Recorder recorder, Integrations integrations) {
    this.recorder = recorder;
    this.integrations = integrations;
  }

  /** Who is acting on this thread. May run the application's code. */
  public Context current() {
    return current(recorder.thread());
  }

  /** This thread's context, for another thread to enter. It hides that thread's own request. */
  public Context carried() {
    return current().asCarried();
  }

  /** Puts the context in force on this thread, until any thread runs the result. */
  public Runnable enter(Context context) {
    ThreadState thread = recorder.thread();
    Scope scope = new Scope(thread, context, openScope(thread));
    thread.scope = scope;
    return scope;
  }

  /**
   * Makes this thread serve the request, until it runs the result. That also closes any scope that
   * the application has left open, so that none passes to the thread's next request.
   */
  public Runnable enter(Request request) {
    ThreadState thread = recorder.thread();
    Context around = ofScope(thread);
    Runnable scope = enter(around.carried() ? Context.EMPTY : around);
    Request outer = thread.request;
    Answer outerAnswer = thread.answer;
    thread.request = request;
    thread.answer = request instanceof Answer answer ? answer : null;
    return () -> {
      thread.request = outer;
      thread.answer = outerAnswer;
      scope.run();
    };
  }

  /** A task that runs in this thread's context. Outside a request it is the task itself. */
  public Runnable carryRequestTo(Runnable task) {
    Context context = carried();
    if (context.origin() == null) {
      return task;
    }
    Answer answer = recorder.thread().awaitedAnswer();
    return () -> {
      ThreadState thread = recorder.thread();
      Answer outer = thread.answer;
      thread.answer = answer;
      Runnable scope = enter(context);
      try {
        task.run();
      } finally {
        thread.answer = outer;
        scope.run();
      }
    };
  }

  /** The request that this thread is serving, unless it has been answered. */
  public @Nullable Request request() {
    return openRequest(recorder.thread());
  }

  /** Whether this thread has entered a request and not left it, answered or not. */
  public boolean isServing() {
    return recorder.thread().request != null;
  }

  /** Whether the agent's own question has led to the code that is running on this thread. */
  public boolean isAsking() {
    return recorder.thread().capturing;
  }

  Context current(ThreadState thread) {
    Context scope = ofScope(thread);
    if (thread.served() == null && !thread.surroundings.hasSources) {
      return scope;
    }
    boolean wasCapturing = thread.capturing;
    thread.capturing = true;
    try {
      return complete(scope, thread);
    } finally {
      thread.capturing = wasCapturing;
    }
  }

  /** Opens a scope that takes what it leaves open from the one around it. */
  Runnable nest(Context context) {
    return enter(context.within(ofScope(recorder.thread())));
  }

  /** The one that this thread's records get. */
  @Nullable String correlationId() {
    ThreadState thread = recorder.thread();
    Context scope = ofScope(thread);
    Request request = openRequest(thread);
    if (scope.correlationId() != null || scope.carried() || request == null) {
      return Objects.toString(Cut.unwrap(scope.correlationId()), null);
    }
    try {
      return request.correlationId();
    } catch (RuntimeException | LinkageError e) {
      integrations.reportFailure(SERVER, e);
      return null;
    }
  }

  private Context complete(Context scope, ThreadState thread) {
    Request request = openRequest(thread);
    if (request != null && scope.carried()) {
      // The thread is only lent to the task, and all that it knows is about another request.
      return scope;
    }
    Context context = scope;
    Actor stated = scope.actor();
    boolean asks = stated == null || (stated.isIncomplete() && !scope.carried());
    Actor actor = asks ? integrations.actor() : null;
    if (request != null) {
      try {
        context = scope.within(request.context());
        actor = actor == null && asks ? request.principal() : actor;
      } catch (RuntimeException | LinkageError e) {
        integrations.reportFailure(SERVER, e);
      }
    }
    Trace trace = integrations.trace(thread.trace);
    thread.trace = trace;
    context =
        actor == null ? context : context.withActor(stated == null ? actor : stated.within(actor));
    return trace == null ? context : context.withTrace(trace);
  }

  private static @Nullable Request openRequest(ThreadState thread) {
    Request request = thread.served();
    return request != null && request.isOpen() ? request : null;
  }

  private static Context ofScope(ThreadState thread) {
    Scope scope = openScope(thread);
    return scope == null ? Context.EMPTY : scope.context;
  }

  private static @Nullable Scope openScope(ThreadState thread) {
    Scope scope = thread.scope;
    while (scope != null && scope.closed) {
      scope = scope.outer;
      thread.scope = scope;
    }
    return scope;
  }

  /** A context that is in force on one thread. Any thread may close it. */
  static final class Scope implements Runnable {
    private final ThreadState thread;
    private final Context context;
    private final @Nullable Scope outer;
    private volatile boolean closed;

    private Scope(ThreadState thread, Context context, @Nullable Scope outer) {
      this.thread = thread;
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
      if (Thread.currentThread().getId() == thread.threadId) {
        Scope open = thread.scope;
        while (open != null && open != this) {
          open = open.outer;
        }
        thread.scope = open == null ? thread.scope : outer;
      }
    }
  }
}
