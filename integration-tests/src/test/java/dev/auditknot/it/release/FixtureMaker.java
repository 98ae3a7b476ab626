package dev.auditknot.it.release;

import static java.nio.file.StandardOpenOption.APPEND;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.auditknot.it.archive.Host;
import dev.auditknot.it.archive.MockS3;
import dev.auditknot.it.evidence.LocalAuthority;
import dev.auditknot.it.support.Aws;
import dev.auditknot.it.support.Jdk;
import dev.auditknot.it.support.Jvm;
import dev.auditknot.it.support.Libraries;
import dev.auditknot.it.support.Project;
import dev.auditknot.it.support.Running;
import dev.auditknot.it.support.Trails;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.spi.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Has the built agent write this version's fixture. It runs only when named; see docs/releases.md.
 * Each JVM runs on a set day, so that daily rotation gives small segments.
 */
class FixtureMaker {
  private static final Instant FIRST_DAY = Instant.parse("2026-03-01T09:00:00Z");
  private static final String KEYED = " --decrypt test-keys/age.key";
  private static final String OFFICER = " --erasure-key test-keys/officer.pub";
  private static final String STAMPS = " --timestamp-ca test-keys/stamps.pem";
  private static final String TORN_LINE = "{\"audit\":true,\"v\":1,\"str";

  @TempDir Path directory;
  @TempDir Path classes;
  private int runs;

  @Test
  void make() throws IOException {
    Path fixture = Folders.RESOURCES.resolve("fixtures").resolve(Product.VERSION);
    assertThat(fixture).as("a fixture is never made again").doesNotExist();
    Project.requirePrograms("age-keygen", "curl", "faketime", "openssl");
    shell(
        """
        mkdir test-keys answers; cd test-keys
        age-keygen | grep -v created >age.key; age-keygen -y age.key >age.pub
        openssl genpkey -algorithm ed25519 -out identity.pem
        openssl pkey -in identity.pem -pubout -out identity.pub
        openssl genpkey -algorithm ed25519 -out officer.pem
        openssl pkey -in officer.pem -pubout -out officer.pub
        openssl rand -hex 32 >hmac.key
        """);

    bank();
    shop();
    otherStacks();
    try (LocalAuthority authority = new LocalAuthority(classes.resolve("authority"))) {
      Files.copy(Path.of(authority.root()), directory.resolve("test-keys/stamps.pem"));
      archived(authority);
      erased(authority);
    }
    otherKindsOfFile();
    idleAndReplacedStreams();
    String collector = fleet();
    Files.writeString(
        directory.resolve("console.txt"),
        run(9, "console", "output=stdout", "transfer", "outcomes"));
    Files.writeString(
        directory.resolve("anchors.jsonl"),
        Jdk.current().auditknot(directory, "anchor", "audit").assertStatus(0).out());
    // Each is 32 KB of noise, so one stands for all.
    shell("find . -name reserve ! -path '*/" + stream("bank").getFileName() + "/*' -delete");
    answers(collector);
    Folders.copy(directory, fixture);
  }

  /** One stream with every record that one process writes, a cursor, and compressed segments. */
  private void bank() throws IOException {
    try (Inbox up = new Inbox(batch -> batch.contains("account.close") ? 400 : 200);
        Inbox down = new Inbox(batch -> 503)) {
      run(1, "bank", up.options(), "transfer");
      run(2, "bank", down.options(), "transfer");
      run(3, "bank", down.options(), "transfer");
      // The hold goes by the files' times, which the clock of a JVM does not set.
      shell("touch -d 2026-03-03 audit/*/*.zst");
      run(7, "bank", down.options() + ",retention.max-age=2d,forward.hold.max-age=1d", "idle");
      String errors = "error.message=true,error[java.lang.SecurityException].retryable=false";
      run(8, "bank", errors, "transfer", "outcomes", "values", "helped");
      scenes(8, "bank", "include=Huge#run", "unweavable").classPath(huge()).run().assertStatus(0);
      run(8, "bank", "checkpoint.interval=100ms,key.interval=1s", "transfer", "idle");
      run(8, "bank", "queue.capacity=1,queue.overflow=drop", "flood");
      run(8, "bank", "access.audit=true", "transfer", "crash");
      tearLastLine("bank");
      command(8, "query audit --actor bob");
      run(9, "bank", up.options(), "transfer");
      // The cursor stays behind these.
      run(9, "bank", "", "transfer");
    }
  }

  /** Requests, logins and transactions. */
  private void shop() {
    Jvm jvm =
        Jdk.current()
            .java(directory)
            .agent(
                "service=shop,http.audit=mutating,security.audit=true,http.tenant-header=X-Tenant",
                "http.trusted-proxies=127.0.0.1/32,identity.key=test-keys/identity.pem",
                "http.path-values=true")
            .arguments("-jar", Project.ROOT.resolve("examples/shop/target/shop.jar").toString())
            .arguments("--server.port=0");
    try (Running shop = on(9, jvm).start()) {
      String log = shop.awaitOut("Started Shop").out();
      shell(
          """
          send() {
            curl -sS --noproxy '*' -b cookies -c cookies -X "$1" "http://127.0.0.1:%s$2" \\
              -H 'X-Tenant: acme' -H 'X-Forwarded-For: 198.51.100.7' \\
              -H 'X-Forwarded-Client-Cert: Subject="CN=till-1"' \\
              -H 'traceparent: 00-0123456789abcdef0123456789abcdef-0123456789abcdef-01' "${@:3}"
          }
          send POST /login -d 'username=alice&password=alice-password'
          send PUT '/orders/o-1?quantity=3'
          send PUT '/orders/o-1?quantity=3'
          send DELETE /orders/o-1
          rm cookies
          """
              .formatted(log.replaceAll("(?s).*started on port (\\d+).*", "$1")));
      await().until(() -> Trails.records(stream("shop"), "http.request").size() == 4);
      shop.handle().descendants().forEach(ProcessHandle::destroy);
      shop.finish();
    }
  }

  /** Entities, SQL, a proxy's answer, gRPC, STOMP, and a stack that the agent does not cover. */
  private void otherStacks() throws IOException {
    Jvm clinic =
        Jdk.current()
            .program(DataScenes.class, directory)
            .classPath(Libraries.hibernate())
            .classPath(
                Libraries.named("spring-aop", "spring-beans", "spring-core", "commons-logging"))
            .agent("service=clinic,entity.audit=values,sql.audit=writes");
    on(9, clinic).run().assertStatus(0);
    Servers servers = new Servers(directory, classes, jvm -> on(9, jvm));
    servers.grpc();
    servers.stomp();
    run(9, "uncovered", "http.audit=all", "server");
  }

  /** A stream with timestamps, and with the cursor of an archive that has all its segments. */
  private void archived(LocalAuthority authority) throws IOException {
    try (MockS3 s3 = new MockS3()) {
      Host host = new Host(directory, s3);
      String options =
          String.join(
              ",",
              "plugins=" + Project.ROOT.resolve("agent-s3/target/auditknot-s3.jar"),
              "archive.url=" + host.url(),
              "archive.endpoint=" + host.endpoint(),
              "archive.exit-wait=2m",
              stampedBy(authority));
      Aws.confine(scenes(8, "uploaded", options, "transfer"), directory, host.endpoint())
          .run()
          .assertStatus(0);
      assertThat(s3.keys(".*segments/.*")).isNotEmpty();
    }
  }

  /**
   * A trail with erased lines, its receipt and its exports. It is a trail of its own, since 0.1.0
   * refuses such lines. The readers' stream names no erasure key, and the application's does.
   */
  private void erased(LocalAuthority authority) {
    String options = FixtureIT.ERASED + "," + stampedBy(authority);
    run(7, "club", options, "transfer", "dora");
    run(8, "club", options + ",access.audit=true", "dora", "transfer");
    command(8, "query erased --actor dora");
    command(8, "erase erased --subject dora --dry-run");
    command(
        8,
        "erase erased --subject dora --key test-keys/officer.pem --reason request-7 --out receipt.jsonl");
    run(9, "club", options, "transfer");
    command(9, "export erased --action account.transfer --out records.zip" + OFFICER + STAMPS);
    command(9, "export erased --whole --since 2026-03-08 --out period.zip" + OFFICER + STAMPS);
  }

  /** A collector's copy of a stream that its source has pruned, and which it prunes further. */
  private String fleet() throws IOException {
    Path copy = directory.resolve("fleet").resolve(stream("bank").getFileName());
    Folders.copy(stream("bank"), copy);
    shell("rm -r fleet/*/state fleet/*/*.torn");
    Instant tenthDay = FIRST_DAY.plus(Duration.ofDays(9).plusHours(12));
    return Fleet.prune(
        Clock.startingAt(tenthDay, Jdk.current().java(directory)),
        () -> Trails.list(copy, "\\d{16}\\..*").size() == 1);
  }

  private static String stampedBy(LocalAuthority authority) {
    return "timestamp.url=" + authority.url() + ",timestamp.timeout=1m";
  }

  /** Segments that are sealed plain, and encrypted ones before a line that is still torn. */
  private void otherKindsOfFile() throws IOException {
    run(8, "archive", "compress=none", "transfer");
    run(9, "archive", "compress=none", "transfer");
    String recipient = Files.readString(directory.resolve("test-keys/age.pub")).strip();
    run(7, "vault", "encrypt.recipient=" + recipient, "transfer", "outcomes");
    run(8, "vault", "encrypt.recipient=" + recipient, "transfer");
    run(8, "vault", "encrypt.recipient=" + recipient, "transfer", "crash");
    tearLastLine("vault");
  }

  /** A stream that another process prunes, and one that replaces a stream without its key. */
  private void idleAndReplacedStreams() {
    for (int day : new int[] {1, 8}) {
      try (Running first = scenes(day, "pool", "", "transfer", "hold").start()) {
        first.awaitOut("holding");
        run(day, "pool", "", "transfer");
        first.finish().assertStatus(0);
      }
    }
    run(9, "pool", "retention.max-age=2d", "transfer", "idle");

    run(8, "restored", "", "transfer");
    shell("rm -r audit/" + stream("restored").getFileName() + "/state");
    run(9, "restored", "", "transfer");
  }

  /** Each costs FixtureIT a JVM, so filters are left to the answers of 0.1.0. */
  private void answers(String collector) throws IOException {
    Map<String, String> commands =
        Map.of(
            "verify", "verify audit --json --anchor anchors.jsonl" + KEYED + STAMPS,
            "verify-without-key", "verify audit --json",
            "verify-console",
                "verify console.txt --json --strict --identity test-keys/identity.pub",
            "verify-erased", "verify erased --json" + OFFICER + STAMPS,
            "verify-records", "verify records.zip --json" + OFFICER + STAMPS,
            "verify-period", "verify period.zip --json" + OFFICER + STAMPS,
            "verify-fleet", "verify fleet --json " + collector,
            "everything", "query audit --system" + KEYED,
            "everything-erased", "query erased --system" + OFFICER,
            "everything-fleet", "query fleet --system " + collector);
    for (Map.Entry<String, String> command : commands.entrySet()) {
      String answer = Answers.to(command.getValue(), Jdk.current(), directory);
      assertThat(answer).startsWith(command.getValue() + "\n0\n").doesNotEndWith("\n0\n");
      Files.writeString(directory.resolve("answers/" + command.getKey() + ".txt"), answer);
    }
  }

  private String run(int day, String service, String options, String... scenes) {
    return scenes(day, service, options, scenes).run().assertStatus(0).out();
  }

  private Jvm scenes(int day, String service, String options, String... scenes) {
    String keys = "identity.key=test-keys/identity.pem,hmac.key-file=test-keys/hmac.key";
    Jvm jvm = Jdk.current().program(Scenes.class, directory).arguments(scenes);
    return on(
        day, jvm.agent(keys, "service=" + service + (options.isEmpty() ? "" : "," + options)));
  }

  private void command(int day, String line) {
    Jvm jvm = Jdk.current().java(directory).arguments("-jar", Project.JAR.toString());
    on(day, jvm.arguments(line.split(" "))).run().assertStatus(0);
  }

  private Jvm on(int day, Jvm jvm) {
    return Clock.startingAt(FIRST_DAY.plus(Duration.ofDays(day - 1).plusMinutes(runs++)), jvm);
  }

  /** A class whose method has no room for the advice. */
  private Path huge() throws IOException {
    String source = "class Huge { static int n; static void run() { %s } }";
    Path file =
        Files.writeString(classes.resolve("Huge.java"), source.formatted("n++;".repeat(8190)));
    assertThat(ToolProvider.findFirst("javac").orElseThrow().run(System.out, System.out, file + ""))
        .isZero();
    return classes;
  }

  /** As a power cut leaves it. */
  private void tearLastLine(String service) throws IOException {
    List<Path> segments = Trails.segments(stream(service));
    Files.writeString(segments.get(segments.size() - 1), TORN_LINE, APPEND);
  }

  private Path stream(String service) {
    return FixtureIT.streamOf(service, directory);
  }

  private void shell(String script) {
    Running.shell(directory, "set -eo pipefail\n" + script).assertStatus(0);
  }
}
