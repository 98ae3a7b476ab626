package com.acme.capture;

import dev.auditknot.ActorId;
import dev.auditknot.Audit;
import dev.auditknot.AuditCall;
import dev.auditknot.AuditScope;
import dev.auditknot.Audited;
import dev.auditknot.Delivery;
import dev.auditknot.Detail;
import dev.auditknot.Outcome;
import dev.auditknot.Redaction;
import java.lang.ref.WeakReference;
import java.net.URL;
import java.net.URLClassLoader;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/** Uses all of the facade, with or without the agent. */
public final class ByHand {
  @Audited(action = "export")
  static void export(@ActorId String user, @Detail int rows) {
    Audit.current().detail("rows", 12).detail("accessToken", "abc").outcome(Outcome.DENIED);
  }

  @Audited(action = "hopeful")
  static void hopeful() {
    Audit.current().outcome(Outcome.SUCCESS);
    throw new IllegalStateException();
  }

  @Audited(action = "stale")
  static AuditCall stale(AuditCall earlier) {
    earlier.detail("late", true);
    return Audit.current();
  }

  public static void main(String[] arguments) throws Exception {
    scopes();
    events();
    threads();
    WeakReference<ClassLoader> loader = inOwnLoader();
    System.out.println("active=" + Audit.isActive() + " flushed=" + Audit.flush());
    System.out.println(Audit.stats());
    for (int i = 0; i < 50 && loader.get() != null; i++) {
      System.gc();
    }
    System.out.println("collected=" + (loader.get() == null));
  }

  private static void scopes() {
    try (AuditScope outer =
        Audit.scope().actor("user", "alice").tenant(7).correlationId("r-1").open()) {
      try (AuditScope inner = Audit.scope().actor("service", null).open()) {
        Audit.event("scoped").record();
      }
      export(null, 0);
      export("bob", 0);
      Audit.scope().actor("user", "never closed").open();
    }
    Audit.event("scoped").record();
    try {
      hopeful();
    } catch (IllegalStateException e) {
      stale(stale(Audit.current()));
    }
  }

  private static void events() {
    Audit.event("auth.login")
        .actor("api_key", 5)
        .tenant("t")
        .resource("session", new UUID(0, 1))
        .errorKind("token_expired")
        .detail("reason", "expired")
        .detail("password", "x")
        .detail("card", "4111111111111111", Redaction.MASK)
        .delivery(Delivery.DURABLE)
        .record();
    Audit.event(null)
        .outcome(null)
        .errorKind(null)
        .actor(null, null)
        .tenant(null)
        .resource(null, null)
        .detail(null, null)
        .detail("a", null, null)
        .delivery(null)
        .record();
    Audit.current().detail(null, null).outcome(null);
    Audit.scope().actor(null, null).tenant(null).correlationId(null).open().close();
    Audit.propagating((Runnable) null);
    Audit.propagating((ExecutorService) null);
  }

  private static void threads() throws Exception {
    ExecutorService pool = Executors.newSingleThreadExecutor();
    Runnable task = () -> Audit.event("carried").record();
    Callable<Object> bound;
    try (AuditScope scope = Audit.scope().actor("user", "carol").open()) {
      Audit.propagating((Executor) pool).execute(task);
      Audit.propagating(pool).invokeAll(List.of(Executors.callable(task)));
      pool.execute(Audit.propagating(task));
      bound = Audit.propagating(Executors.callable(task));
    }
    pool.submit(bound);
    pool.submit(task).get();
    pool.shutdown();
  }

  /** Like a web application: its own copy of the API, and no sight of the class path. */
  private static WeakReference<ClassLoader> inOwnLoader() throws Exception {
    URL[] urls = {location(ByHand.class), location(Audit.class)};
    try (URLClassLoader loader = new URLClassLoader(urls, null)) {
      ((Runnable) loader.loadClass(Plugin.class.getName()).getConstructor().newInstance()).run();
      return new WeakReference<>(loader);
    }
  }

  private static URL location(Class<?> type) {
    return type.getProtectionDomain().getCodeSource().getLocation();
  }

  /** Shows capture its own enum, getter, exception and future. */
  public static final class Plugin implements Runnable {
    enum Colour {
      RED
    }

    static final class Failure extends RuntimeException {}

    Colour getColour() {
      return Colour.RED;
    }

    @Audited(action = "plugin", details = "colour=this.colour")
    CompletableFuture<Plugin> work() {
      Audit.current().detail("self", this);
      return CompletableFuture.failedFuture(new Failure());
    }

    @Override
    public void run() {
      try (AuditScope scope = Audit.scope().tenant(Colour.RED).open()) {
        work();
      }
    }
  }
}
