package dev.auditknot.it.release;

import com.sun.net.httpserver.HttpServer;
import dev.auditknot.ActorId;
import dev.auditknot.Audit;
import dev.auditknot.AuditScope;
import dev.auditknot.Audited;
import dev.auditknot.Delivery;
import dev.auditknot.Detail;
import dev.auditknot.Redaction;
import dev.auditknot.ResourceId;
import dev.auditknot.TenantId;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;

/** The program whose calls fill a fixture. Each argument names a scene. */
public final class Scenes {
  private Scenes() {}

  @Audited(action = "account.transfer", resource = "account")
  static void transfer(
      @ActorId String user, @TenantId String tenant, @ResourceId String from, @Detail long amount) {
    if (amount < 0) {
      throw new IllegalArgumentException("the amount is negative");
    }
    if (amount > 1000) {
      throw new SecurityException("over the limit");
    }
  }

  @Audited(action = "account.close", resource = "account", delivery = Delivery.STRICT)
  static void close(@ActorId String user, @ResourceId String account) {}

  public static void main(String[] scenes) throws Exception {
    for (String scene : scenes) {
      switch (scene) {
        case "transfer" -> transfer("alice", "acme", "A-1", 250);
        case "outcomes" -> outcomes();
        case "values" -> values();
        case "helped" -> helped();
        case "dora" -> dora();
        case "server" -> HttpServer.create().stop(0);
        case "unweavable" -> Class.forName("Huge");
        case "flood" -> flood();
        case "idle" -> Thread.sleep(1500);
        case "hold" -> hold();
        case "crash" -> crash();
        default -> throw new IllegalArgumentException(scene);
      }
    }
  }

  private static void outcomes() {
    for (long amount : new long[] {-1, 5000}) {
      try {
        transfer("bob", "initech", "B-2", amount);
      } catch (IllegalArgumentException | SecurityException e) {
        System.out.println(e.getMessage());
      }
    }
    close("alice", "A-1");
  }

  @SuppressWarnings("try")
  private static void values() {
    try (AuditScope ignored = Audit.scope().actor("api_key", 7).correlationId("job-1").open()) {
      var hidden = Audit.event("card.add").detail("password", "hunter2");
      for (Redaction redaction : Redaction.values()) {
        hidden.detail(redaction.name(), "4111111111111111", redaction);
      }
      hidden.record();
      Audit.event("note.add")
          .detail("long", "x".repeat(2000))
          .detail("text", "Zoë \"日本\" \ud83d\ude00 \\ \n\u001b\u0085\u2028\u202e \ud800")
          .detail("numbers", List.of(Long.MIN_VALUE, 0.1, 1e300, Double.NaN))
          .detail("others", Arrays.asList(true, null))
          .record();
    }
    Audit.event("auditknot.stop").record();
  }

  @SuppressWarnings("try")
  private static void helped() {
    try (AuditScope ignored = Audit.scope().impersonator("user", "support-1").open()) {
      transfer("alice", "acme", "A-1", 5);
    }
  }

  /** The records of the person who is erased: as an actor, in a strict call, and as a resource. */
  private static void dora() {
    transfer("dora", "acme", "D-4", 40);
    close("dora", "D-4");
    Audit.event("user.delete").actor("user", "alice").resource("user", "dora").record();
  }

  /** More than a queue of one event takes. */
  private static void flood() {
    while (Audit.stats().dropped() == 0) {
      transfer("carol", "acme", "C-3", 1);
      transfer("carol", "acme", "C-3", 2);
    }
  }

  /** Keeps its stream locked until standard input ends. */
  private static void hold() throws IOException {
    Audit.flush();
    System.out.println("holding");
    System.in.readAllBytes();
  }

  private static void crash() {
    Audit.flush();
    Runtime.getRuntime().halt(0);
  }
}
