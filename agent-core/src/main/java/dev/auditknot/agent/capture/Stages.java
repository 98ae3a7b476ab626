package dev.auditknot.agent.capture;

import dev.auditknot.agent.context.Request;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Puts a {@link Stage} in force on a thread. It runs at each signal, so it seldom allocates. */
public final class Stages {
  private static final Object UNCHANGED = new Object();
  private static final int MAX_ENCLOSING = 64;

  /** Work with a result, which throws {@code E} or nothing checked. */
  public interface Work<T extends @Nullable Object, E extends Exception> {
    T get() throws E;
  }

  /** What a thread had, before it turned to another request. */
  private record Outer(
      @Nullable Stage stage, @Nullable Stage amid, Contexts.@Nullable Scope scope) {}

  private final Recorder recorder;
  private volatile boolean anyAudited;

  Stages(Recorder recorder) {
    this.recorder = recorder;
  }

  /**
   * Whether the application that holds this framework has {@code Audit}. An integration must then
   * follow all work, since an event is known of only once it is too late to start following.
   */
  public static boolean hasFacade(Class<?> framework) {
    return framework.getResource("/dev/auditknot/Audit.class") != null;
  }

  /** The {@link Stage#enclosing} calls of the work that a call's result stands for. */
  public static List<Completion> nest(Completion call, Stage outer) {
    List<Completion> calls = new ArrayList<>();
    calls.add(call);
    // A result that calls its own method would make the list grow for good.
    for (Completion other : outer.enclosing()) {
      if (other.isOpen() && calls.size() < MAX_ENCLOSING) {
        calls.add(other);
      }
    }
    return calls;
  }

  /** Whether a method has been woven, or a rule asks for that. */
  public boolean anyAudited() {
    return anyAudited;
  }

  /** The stage that is in force on this thread. */
  public @Nullable Stage current() {
    return recorder.thread().stageInForce();
  }

  /**
   * Says how to find the stage of a thread that has entered none, for a framework that moves a
   * context of its own between threads. The caller must keep the finder, which must not throw.
   */
  public void surroundBy(Supplier<@Nullable Stage> finder) {
    recorder.surroundings.findBy(finder);
  }

  /**
   * Gives the token for {@link #leave}. The thread's scopes do not reach into another request's
   * work, and a scope that this work leaves open ends with it.
   */
  public @Nullable Object enter(Stage stage) {
    ThreadState thread = recorder.thread();
    Stage around = thread.surroundings.stage();
    boolean sameSurroundings = around == thread.enteredAmid;
    Stage outer = thread.stage;
    if (outer == stage && sameSurroundings) {
      return UNCHANGED;
    }
    Stage inForce = around == null ? outer : thread.stageInForce();
    Request request = stage.request();
    if (around != null && request != null && request != around.request()) {
      around.noteForeignWork();
    }
    boolean sameRequest = request == (inForce == null ? null : inForce.request());
    thread.stage = stage;
    if (sameRequest && sameSurroundings) {
      return outer;
    }
    Outer saved = new Outer(outer, thread.enteredAmid, thread.scope);
    thread.enteredAmid = around;
    thread.scope = sameRequest ? thread.scope : null;
    return saved;
  }

  public void leave(@Nullable Object token) {
    if (token instanceof Outer outer) {
      ThreadState thread = recorder.thread();
      thread.stage = outer.stage;
      thread.enteredAmid = outer.amid;
      thread.scope = outer.scope;
    } else if (token != UNCHANGED) {
      recorder.thread().stage = (Stage) token;
    }
  }

  public void run(Stage stage, Runnable work) {
    Object token = enter(stage);
    try {
      work.run();
    } finally {
      leave(token);
    }
  }

  public <T extends @Nullable Object, E extends Exception> T call(Stage stage, Work<T, E> work)
      throws E {
    Object token = enter(stage);
    try {
      return work.get();
    } finally {
      leave(token);
    }
  }

  void noteAudited() {
    anyAudited = true;
  }
}
