package com.acme.truth;

import com.sun.net.httpserver.HttpServer;
import dev.auditknot.ActorId;
import dev.auditknot.Audited;
import dev.auditknot.Delivery;
import java.lang.instrument.ClassDefinition;
import java.lang.instrument.Instrumentation;
import java.lang.reflect.Proxy;
import java.nio.charset.StandardCharsets;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import net.bytebuddy.agent.ByteBuddyAgent;

/** Small programs that each strain the agent in one way. The argument chooses one. */
public final class Standing {
  private static final CompletableFuture<Void> CLOSED = new CompletableFuture<>();

  public interface Payments {
    @Audited(action = "pay", delivery = Delivery.STRICT)
    void pay(@ActorId String user);
  }

  public static final class Fallback implements Payments {
    @Override
    public void pay(String user) {}
  }

  static final class Swapped {
    @Audited(action = "version", details = "is=result")
    String version() {
      return "first";
    }
  }

  private Standing() {}

  @Audited(action = "join")
  static CompletableFuture<Void> join(@ActorId String user) {
    return CLOSED;
  }

  public static void main(String[] arguments) throws Exception {
    switch (arguments[0]) {
      case "futures" -> {
        for (int i = 0; i < 1_000_000; i++) {
          Objects.requireNonNull(join("u"));
        }
        CLOSED.complete(null);
      }
      case "swap" -> swap(ByteBuddyAgent.getInstrumentation());
      case "server" -> HttpServer.create().stop(0);
      default -> payThroughProxy(arguments[0]);
    }
  }

  private static void payThroughProxy(String order) throws ClassNotFoundException {
    String unused = Standing.class.getName() + "$Fallback";
    Class.forName(order.equals("first") ? unused : "java.lang.Object");
    Payments remote =
        (Payments)
            Proxy.newProxyInstance(
                Standing.class.getClassLoader(),
                new Class<?>[] {Payments.class},
                (proxy, method, values) -> null);
    Class.forName(order.equals("later") ? unused : "java.lang.Object");
    for (int i = 0; i < 10; i++) {
      remote.pay("ann");
    }
  }

  /** Redefines a class as a debugger does, and then retransforms it as another agent does. */
  private static void swap(Instrumentation instrumentation) throws Exception {
    Swapped swapped = new Swapped();
    byte[] first = Swapped.class.getResourceAsStream("Standing$Swapped.class").readAllBytes();
    byte[] other =
        new String(first, StandardCharsets.ISO_8859_1)
            .replace("first", "other")
            .getBytes(StandardCharsets.ISO_8859_1);
    for (byte[] code : new byte[][] {other, first}) {
      instrumentation.redefineClasses(new ClassDefinition(Swapped.class, code));
      swapped.version();
      instrumentation.retransformClasses(Swapped.class);
      swapped.version();
    }
  }
}
