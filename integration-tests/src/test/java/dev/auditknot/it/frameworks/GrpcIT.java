package dev.auditknot.it.frameworks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.auditknot.it.support.Jdk;
import dev.auditknot.it.support.Running;
import dev.auditknot.it.support.Site;
import dev.auditknot.it.support.Slow;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

@Slow
class GrpcIT {
  private static final String ALICE = Site.basic("alice", "hunter2");
  private static final Map<Contract.Scene, String> METHODS =
      Map.of(
          Contract.Scene.SUCCESS,
          "Create",
          Contract.Scene.FAILED_LOGIN,
          "Create",
          Contract.Scene.DENIAL,
          "Delete",
          Contract.Scene.FAILURE,
          "Break",
          Contract.Scene.ROLLBACK,
          "Undo",
          Contract.Scene.CLIENT_LEAVES,
          "Export");

  @TempDir Path directory;

  static List<Stack> stacks() {
    return Stack.all(Stack.Scene.GRPC);
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("stacks")
  void keepsTheContractAndTakesEachStatusAsTheOutcome(Stack stack) throws IOException {
    Service service = service(stack);
    try (Site site = service.start(Contract.OPTIONS)) {
      new Contract(site, client(site), Contract.Lack.DENIAL_RECORDS).check();

      later(site, "OK", "OK", "success -");
      later(site, "NOT_FOUND", "NOT_FOUND", "failure not_found");
      later(site, "UNAUTHENTICATED", "UNAUTHENTICATED", "denied unauthenticated");
      later(site, "RESOURCE_EXHAUSTED", "RESOURCE_EXHAUSTED", "failure rate_limited");
      later(site, "empty", "INTERNAL", "failure execution_failed");
      call(site, "late", "Later", "never", "grpc-timeout: 2S");
      assertThat(site.awaited("late", 2, "action error.kind rpc.status"))
          .containsExactly("note.later timeout -", "rpc.request timeout DEADLINE_EXCEEDED");
      call(site, "stream", "Import", "n");
      assertThat(site.awaited("stream", 3, "action outcome error.kind"))
          .containsExactly(
              "note.check success -",
              "note.import failure invalid_args",
              "rpc.request failure invalid_args");
      assertThat(call(site, "tls-proxy", "Later", "OK")).startsWith("OK");
      assertThat(site.awaited("tls-proxy", 2, "actor.type")).containsOnly("anonymous");
      call(site, "health", "grpc.health.v1.Health/Check", "n");

      service.stop(site);
      assertThat(site.recordsOf("health", "action")).isEmpty();
    }
    assertThat(
            Jdk.current()
                .auditknot(
                    directory, "query", "audit", "--action", "rpc.request", "--outcome", "denied")
                .assertStatus(0)
                .out())
        .contains("acme.Notes/Delete", "PERMISSION_DENIED");
  }

  @Test
  void aServiceMethodHasItsObserversOutcomeAndItsPeerWithNoOption() throws IOException {
    Service service = service(stacks().get(1));
    try (Site site = service.start()) {
      call(site, "tls", "Later", "PERMISSION_DENIED", "X-Forwarded-For: 192.0.2.66");

      service.stop(site);
      assertThat(
              site.recordsOf(
                  "tls",
                  "action outcome actor.id actor.auth client_cert_subject remote_addr rpc.method"))
          .containsExactly(
              "note.later denied CN=billing client_cert CN=billing 127.0.0.1 acme.Notes/Later");
    }
  }

  private Service service(Stack stack) throws IOException {
    Service service = new Service(stack, directory, "OnGrpc", "GrpcClient");
    Running.shell(
            directory,
            Jdk.current().home()
                + "/bin/keytool -genkeypair -keyalg RSA -keystore keys.p12 -storepass changeit -dname CN=billing -ext san=ip:127.0.0.1")
        .assertStatus(0);
    return service;
  }

  private static void later(Site site, String message, String status, String ending) {
    call(site, message, "Later", message);
    assertThat(site.awaited(message, 2, "action outcome error.kind rpc.status"))
        .containsExactly("note.later " + ending + " -", "rpc.request " + ending + " " + status);
  }

  private static Contract.Client client(Site site) {
    return new Contract.Client() {
      @Override
      public String protocol() {
        return "rpc";
      }

      @Override
      public void play(Contract.Scene scene, String... headers) {
        assertThat(call(site, scene.id(), METHODS.get(scene), scene.id(), headers))
            .startsWith(scene.rpcStatus + " ");
      }

      @Override
      public String request(Contract.Scene scene) {
        return "acme.Notes/" + METHODS.get(scene) + " - " + scene.rpcStatus;
      }

      @Override
      public String rows() {
        return call(site, "rows", "Rows", "n", ALICE).substring("OK ".length());
      }
    };
  }

  /** The status and the answer that the program's client has got. */
  private static String call(
      Site site, String id, String method, String message, String... headers) {
    site.running.send(String.join("\t", id, method, message, String.join("\t", headers)));
    String before = "\n" + id + " got ";
    await()
        .atMost(Duration.ofMinutes(1))
        .pollInterval(Duration.ofMillis(10))
        .until(() -> site.running.out().contains(before) && site.running.out().endsWith(";\n"));
    String out = site.running.out();
    return out.substring(out.indexOf(before) + before.length(), out.length() - 2);
  }
}
