package dev.auditknot.it.erase;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.contentOf;

import dev.auditknot.it.evidence.LocalAuthority;
import dev.auditknot.it.support.Jdk;
import dev.auditknot.it.support.OnEachJdk;
import dev.auditknot.it.support.Project;
import dev.auditknot.it.support.Result;
import dev.auditknot.it.support.Running;
import dev.auditknot.it.support.Slow;
import dev.auditknot.it.support.Trails;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The command, as an officer uses it on the trails of real JVMs. */
@Slow
class EraseIT {
  private static final String ANN = "ann@example.com";
  private static final String ERASE =
      "erase audit --subject " + ANN + " --key officer.pem --reason request-7";

  @TempDir Path directory;

  @BeforeEach
  void makeKeys() {
    Project.requirePrograms("openssl");
    shell(
        "for k in officer other; do openssl genpkey -algorithm ed25519 -out $k.pem; openssl pkey -in $k.pem -pubout -out $k.pub; done");
  }

  @OnEachJdk
  void theTrailItsAnchorsAndTimestampsVerifyEachReaderShowsItAndTheStreamGoesOn(Jdk jdk)
      throws IOException {
    write(
        jdk,
        "erasure.public-key=officer.pub,access.audit=true",
        "root bob Oslo",
        ANN + " bob Rome",
        "root " + ANN + " Bern");
    run("query audit --actor " + ANN).assertStatus(0);
    String checks;
    try (LocalAuthority authority =
        new LocalAuthority(Files.createDirectory(directory.resolve("tsa")))) {
      Files.writeString(
          directory.resolve("anchors.jsonl"),
          run("anchor audit --timestamp " + authority.url()).assertStatus(0).out());
      checks = " --anchor anchors.jsonl --timestamp-ca " + authority.root();
    }
    assertThat(run("erase audit --dry-run --subject " + ANN).assertStatus(0).out().lines())
        .hasSize(3);

    assertThat(jdk.auditknot(directory, ERASE.split(" ")).assertQuiet().out())
        .isEqualTo("Erased 3 records.\n");

    assertThat(bytes().values()).noneMatch(content -> content.contains(ANN));
    assertThat(run("verify audit --strict" + checks).assertStatus(0).out())
        .contains("3 records erased.");
    assertThat(run("verify audit --json").out()).contains("\"erased_records\":2");
    assertThat(run("query audit --format table").out())
        .containsPattern("\\(erased user\\) +user.move +success +user:bob +ERASED");
    assertThat(run("query audit --format csv").out()).contains(",request-7\r\n");
    assertThat(run("query audit --format ecs").out()).contains("\"reason\":\"request-7\"");
    assertThat(run("history audit --resource user:bob --format table").out())
        .contains("by (erased user)", "request-7", "was erased")
        .doesNotContain("Rome");
    assertThat(run("history audit --resource user:bob --at 2999-01-01 --format jsonl").out())
        .contains("in_doubt")
        .doesNotContain("Oslo");
    run("report gdpr audit --subject root --out root.html").assertStatus(0);
    assertThat(contentOf(directory.resolve("root.html").toFile()))
        .contains("request-7", "Erased with the erasure key: 3 records");

    run("export audit --resource user:bob --out bob.zip").assertStatus(0);
    assertThat(run("verify bob.zip").assertStatus(0).out()).contains("1 record erased");
    try (FileSystem zip = FileSystems.newFileSystem(directory.resolve("bob.zip"))) {
      Path records = zip.getPath("records.jsonl");
      Files.writeString(records, Files.readString(records).replace("request-7", "request-8"));
    }
    run("verify bob.zip").assertStatus(1);

    List<Path> streams = Trails.streams(directory.resolve("audit"));
    write(jdk, "erasure.public-key=officer.pub", "root bob Riga");
    assertThat(Trails.streams(directory.resolve("audit"))).isEqualTo(streams);
    run("verify audit --strict" + checks).assertStatus(0);
  }

  @Test
  void aTrailOfTheFirstReleaseIsErasedStaysEncryptedAndItsBackupTakesTheReceipt()
      throws IOException {
    shell(
        "cp -r '"
            + Project.ROOT.resolve("integration-tests/src/test/resources/release/fixtures/0.1.0")
            + "'/. . && mkdir backup && tar -c --exclude=state audit | tar -x -C backup");
    String keys = " --decrypt test-keys/age.key --erasure-key officer.pub";
    String erase = "erase audit --subject alice --key officer.pem --reason 7 --out receipt.jsonl";
    List<String> others =
        run("query audit --system" + keys)
            .out()
            .lines()
            .filter(line -> !line.contains("alice"))
            .toList();
    assertRefused(erase, "--decrypt");

    assertThat(run(erase + keys).assertStatus(0).out())
        .contains("Erased 28 records", "give --erasure-key");
    run("erase backup/audit --apply receipt.jsonl --subject alice" + keys).assertStatus(0);

    for (String trail : List.of("audit", "backup/audit")) {
      assertThat(run("query " + trail + " --system" + keys).assertStatus(0).out().lines())
          .containsAll(others)
          .noneMatch(line -> line.contains("alice"));
      assertThat(run("verify " + trail + " --anchor anchors.jsonl" + keys).assertStatus(0).out())
          .contains("28 records erased", "No tree root covers");
      assertThat(run("verify " + trail + " --decrypt test-keys/age.key").assertStatus(1).out())
          .contains("--erasure-key");
    }
    Project.requirePrograms("age", "zstd");
    assertThat(
            shell(
                    "for f in audit/*/*.age; do age -d -i test-keys/age.key $f | zstd -d; done; for d in audit/*; do (cd $d; ! ls *.sha256 >/dev/null 2>&1 || sha256sum --quiet -c *.sha256); done")
                .out())
        .contains("\"v\":2")
        .doesNotContain("alice");
  }

  @Test
  void aSegmentKeepsEveryRecipient() throws IOException {
    Project.requirePrograms("age", "age-keygen");
    List<String> keys =
        shell("for k in a b; do age-keygen -o $k.key 2>/dev/null; age-keygen -y $k.key; done")
            .out()
            .lines()
            .toList();
    Files.writeString(
        directory.resolve("auditknot.properties"), "encrypt.recipient=" + String.join(",", keys));
    write(Jdk.current(), "config=auditknot.properties,rotate.size=64KB", ANN + " bob Rome 400");
    write(Jdk.current(), "config=auditknot.properties,rotate.size=64KB", "root bob Oslo");

    assertRefused(ERASE + " --decrypt a.key", "is encrypted to 2 keys");
    run(ERASE + " --decrypt a.key --recipient " + keys.get(1)).assertStatus(0);

    assertThat(run("verify audit --decrypt b.key --erasure-key officer.pub").assertStatus(0).out())
        .contains("400 records erased");
  }

  @Test
  void aRunningJvmKeepsItsActiveSegmentAndGoesOn() {
    try (Running app = start(Jdk.current(), "rotate.size=64KB,erasure.public-key=officer.pub")) {
      app.send(ANN + " bob Rome 400").awaitOut("did " + ANN);
      assertThat(run(ERASE).assertStatus(2).err()).contains("REMAINS", "a running JVM is writing");
      app.send("root bob Oslo 400").awaitOut("did root");
      run(ERASE).assertStatus(0);
      app.send("root bob Riga 400").send("end").finish().assertQuiet();
    }
    assertThat(run("verify audit --strict").assertStatus(0).out())
        .contains("in 1 stream", "400 records erased");
    assertThat(run("query audit").out().lines())
        .hasSize(1200)
        .noneMatch(line -> line.contains(ANN));
  }

  @Test
  void oneRecordGoesByItsPlaceAndANewKeyBeginsANewStream() throws IOException {
    write(Jdk.current(), "service=shop", "root bob hunter2", "root eve Oslo");
    String stream =
        Trails.streams(directory.resolve("audit")).get(0).getFileName().toString().substring(0, 8);
    String erase = "erase audit --key officer.pem --reason secret --record " + stream;

    assertRefused(erase + ":1", "never erased");
    assertRefused(erase + ":99", "is not in the trail");
    run(erase + ":2").assertStatus(0);
    assertThat(run(erase + ":2").assertStatus(0).out()).contains("Erased before: 1");

    assertThat(bytes().values()).noneMatch(content -> content.contains("hunter2"));
    run("history audit --resource user:eve --at now --erasure-key officer.pub").assertStatus(0);
    assertRefused(
        "erase audit --key other.pem --reason x --subject eve", "erased with another key");
    write(Jdk.current(), "service=shop,erasure.public-key=officer.pub", "root bob Riga");
    assertThat(Trails.streams(directory.resolve("audit"))).hasSize(2);
  }

  @Test
  void whatCannotWorkIsRefusedWithNothingChanged() throws IOException {
    write(Jdk.current(), "erasure.public-key=officer.pub", ANN + " bob Rome");

    assertRefused(ERASE.replace("officer.pem", "other.pem"), "names another erasure key");
    assertRefused(ERASE.replace("officer.pem", "officer.pub"), "it takes the private key");
    assertRefused(ERASE.replace(ANN, "anne@example.com"), "no record names this subject");
    assertRefused(ERASE.replace("request-7", "for:" + ANN), "must not name the person");
    assertRefused(ERASE + " --out officer.pem", "is no receipt");
    assertRefused("erase audit --subject " + ANN, "--key and --reason");
    assertRefused("erase audit --apply officer.pub", "line 1");

    Project.require(
        Running.shell(directory, "unshare -rm sh -c 'mkdir disk && mount -t tmpfs tmpfs disk'")
                .status()
            == 0,
        "unshare, and the right to mount in a namespace");
    assertThat(onOwnDisk("mount -o remount,ro disk").err())
        .contains("is read-only", "Nothing was changed");
    assertThat(onOwnDisk("cat /dev/zero >disk/filler 2>/dev/null").err())
        .contains("is too full", "Nothing was changed");
  }

  private Result onOwnDisk(String fault) {
    String script =
        "mount -t tmpfs -o size=1m tmpfs disk; cp -a audit disk; "
            + fault
            + "; \"$@\"; status=$?; diff -r audit disk/audit || exit 9; exit $status";
    return Jdk.current()
        .java(directory)
        .under("unshare", "-rm", "sh", "-c", script, "sh")
        .arguments("-jar", Project.JAR.toString())
        .arguments(ERASE.replace("audit", "disk/audit").split(" "))
        .run()
        .assertStatus(2);
  }

  private void assertRefused(String command, String why) throws IOException {
    Map<Path, String> before = bytes();
    assertThat(run(command).assertStatus(2).err()).contains(why);
    assertThat(bytes()).isEqualTo(before);
  }

  private Map<Path, String> bytes() throws IOException {
    Map<Path, String> contents = new TreeMap<>();
    try (Stream<Path> files = Files.walk(directory.resolve("audit"))) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        contents.put(file, Files.readString(file, ISO_8859_1));
      }
    }
    return contents;
  }

  private Running start(Jdk jdk, String options) {
    return jdk.program(People.class, directory).agent(options).start();
  }

  private void write(Jdk jdk, String options, String... moves) {
    try (Running app = start(jdk, options)) {
      app.send(String.join("\n", moves)).send("end").finish().assertQuiet();
    }
  }

  private Result run(String command) {
    return Jdk.current().auditknot(directory, command.split(" "));
  }

  private Result shell(String script) {
    return Running.shell(directory, script).assertStatus(0);
  }
}
