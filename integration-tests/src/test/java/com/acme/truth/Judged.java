package com.acme.truth;

import dev.auditknot.ActorId;
import dev.auditknot.Audit;
import dev.auditknot.AuditScope;
import dev.auditknot.Audited;
import dev.auditknot.Detail;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/** Calls whose truth is in a plain value, in an argument afterwards, or with an outer call. */
public final class Judged {
  enum Verdict {
    ALLOWED,
    REFUSED
  }

  record Reply(long code, Verdict verdict, String text) {}

  static final class Owner {
    Long id;
    long version;

    Owner adminAuth() {
      return this;
    }

    String login() {
      return "ann";
    }

    String token() {
      return "SECRET";
    }
  }

  /** As a broker's filters, each of which passes a message to the next. */
  public interface Broker {
    void send(String message);

    default void log(String message) {}
  }

  record Filter(Broker next) implements Broker {
    @Override
    public void send(String message) {
      if (next == null) {
        log(message);
      } else {
        next.send(message);
      }
    }
  }

  private Judged() {}

  @Audited(action = "flag", deniedIf = "result == false")
  static boolean flag(boolean given) {
    return given;
  }

  @Audited(action = "reply", deniedIf = "result.verdict == REFUSED", failedIf = "result.code != 0")
  static CompletableFuture<Reply> reply(long code, Verdict verdict) {
    return CompletableFuture.completedFuture(new Reply(code, verdict, ""));
  }

  @Audited(action = "found", failedIf = "result == null")
  static Optional<String> find(String name) {
    return Optional.ofNullable(name);
  }

  @Audited(action = "errors", failedIf = "errors.isEmpty() == false")
  static void validate(List<String> errors, boolean wrong) {
    if (wrong) {
      errors.add("no");
    }
  }

  @Audited(action = "malformed", deniedIf = "result = false")
  static boolean malformed() {
    return false;
  }

  @Audited(action = "mismatched", deniedIf = "result == false")
  static String mismatched() {
    return "false";
  }

  static Reply ruled(String text) {
    return new Reply(0, Verdict.ALLOWED, text);
  }

  @Audited(
      action = "save",
      resourceId = "owner.id",
      details = {
        "before=owner.version",
        "after=after:owner.version",
        "by=owner.adminAuth().login()",
        "proof=owner.token()"
      })
  static void save(Owner owner) {
    owner.id = 7L;
    owner.version++;
  }

  @Audited(action = "connect")
  static void connect(
      @Detail InetSocketAddress socket, @Detail InetAddress host, @Detail Path file) {}

  static void session(String user, String realm) {
    inner();
  }

  @Audited(action = "inner")
  static void inner() {}

  @Audited(action = "named")
  static void named(@ActorId String user) {}

  public static void main(String[] arguments) throws UnknownHostException {
    flag(true);
    flag(false);
    reply(0, Verdict.ALLOWED).join();
    reply(3, Verdict.ALLOWED).join();
    reply(3, Verdict.REFUSED).join();
    find("a");
    find(null);
    validate(new ArrayList<>(), false);
    validate(new ArrayList<>(), true);
    malformed();
    mismatched();
    ruled("yes");
    ruled("no, never");
    save(new Owner());
    InetAddress host = InetAddress.getByAddress("named.example", new byte[] {(byte) 192, 0, 2, 7});
    connect(new InetSocketAddress(host, 25), host, Path.of("in", "a.txt"));
    connect(
        InetSocketAddress.createUnresolved("mail.example", 25),
        InetAddress.getByAddress(new byte[16]),
        null);
    Broker chain = new Filter(new Filter(new Filter(null)));
    chain.send("one");
    chain.send("two");
    session("ann", "acme");
    inner();
    impersonate();
  }

  @SuppressWarnings("try")
  private static void impersonate() {
    try (AuditScope user = Audit.scope().actor("user", "bob").open();
        AuditScope help = Audit.scope().impersonator("user", "root").open()) {
      named(null);
      named("42");
    }
    Audit.event("named").actor("user", "eve").impersonator("service", "gateway").record();
    named("root");
  }
}
