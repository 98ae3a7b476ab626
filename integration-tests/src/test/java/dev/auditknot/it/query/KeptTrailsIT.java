package dev.auditknot.it.query;

import static org.assertj.core.api.Assertions.assertThat;

import dev.auditknot.it.support.Jdk;
import dev.auditknot.it.support.OnEachJdk;
import dev.auditknot.it.support.Project;
import dev.auditknot.it.support.Result;
import dev.auditknot.it.support.Running;
import dev.auditknot.it.support.Slow;
import dev.auditknot.it.support.Trails;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Trails as people keep them, made with the programs that they use. */
@Slow
class KeptTrailsIT {
  private static final long START = Instant.parse("2026-03-01T09:00:00Z").toEpochMilli();
  private static final String EVENT =
      "\"action\":\"account.transfer\",\"outcome\":\"success\",\"actor\":{\"type\":\"user\",\"id\":\"alice\"}";

  @TempDir Path directory;

  @OnEachJdk
  void anEditedContainerLogIsBrokenForEveryReader(Jdk jdk) {
    Result result =
        run(
            jdk,
            """
        knot verify $COPIES/kubectl.log --strict | tail -n 1
        sed 's/"amount":103/"amount":903/' $COPIES/kubectl.log > edited.log
        for command in verify query tail anchor; do knot $command edited.log > /dev/null 2>&1; echo $command $?; done
        """);

    assertThat(result.out()).startsWith("OK: ").endsWith("verify 1\nquery 1\ntail 1\nanchor 1\n");
  }

  @OnEachJdk
  void archivesAndExportedAnchorsAreRead(Jdk jdk) {
    Result result =
        run(
            jdk,
            """
        set -e; FORMS=$COPIES/anchor-forms
        tar -C $FORMS -cf a.tar audit; tar -C $FORMS -czf a.tgz .; %s -cMf a.zip -C $FORMS audit
        knot verify a.tar --strict --anchor $FORMS/a.csv | grep 'An anchor pins'
        knot verify a.tgz --strict --anchor $FORMS/splunk.csv | grep 'An anchor pins'
        knot verify a.zip --strict --anchor $FORMS/mail.eml | grep 'An anchor pins'
        knot query a.tgz --system | cmp - $FORMS/audit/*/0*.jsonl
        cat a.tar | knot verify /dev/stdin 2>&1 || echo status $?
        """
                .formatted(jdk.home().resolve("bin/jar")));

    assertThat(result.assertQuiet().out().lines())
        .filteredOn(line -> line.endsWith("pins seq 1 to 14."))
        .hasSize(3);
    assertThat(result.out()).contains("it is an archive", "status 2");
  }

  @Test
  void theManualsBackupVerifiesWhenItIsRunAgainAfterARotation() throws Exception {
    String backup =
        "mkdir -p backup; tar -c --exclude=state --exclude='*.tmp' audit | tar -x -C backup\n";
    try (GeneratedStream stream = new GeneratedStream(directory.resolve("audit"), "bank", START)) {
      for (int i = 0; i < 500; i++) {
        stream.add(START, EVENT);
      }
      run(backup).assertQuiet();
      stream.rotate();
    }

    assertThat(run(backup + "knot verify backup/audit").assertQuiet().out())
        .contains("leftover", "OK: 502 records");
  }

  @Test
  void everyReaderNamesARecordThatWasAppendedAfterTheStop() {
    Result result =
        run(
            """
        set -e; cp -r $COPIES/anchor-forms/audit .; chmod -R u+w audit; FILE=$(echo audit/*/0*.jsonl)
        HASH=$(tail -n 1 $FILE | tr -d '\\n' | sha256sum | cut -c1-64)
        FORGED=$(sed -n 3p $FILE | sed -E "s/\\"seq\\":3/\\"seq\\":16/; s/[0-9a-f]{64}/$HASH/"); echo "$FORGED" >> $FILE
        knot query audit > /dev/null; knot tail audit > /dev/null; knot query audit --count-by action > /dev/null
        knot query audit --actor bob > /dev/null
        knot report gdpr audit --subject alice --out gdpr.json; knot report soc2 audit --out soc2.html
        grep -c 'No signature covers 1 record' soc2.html; knot verify audit | tail -n 1
        """);

    assertThat(result.assertStatus(0).err().lines())
        .hasSize(3)
        .allMatch(line -> line.contains("no signature covers its results with seq 16,"));
    assertThat(result.out()).startsWith("1\n").contains("the end of 1 stream is unsigned");
    assertThat(
            Trails.parse(run("cat gdpr.json").out())
                .at("/records/all/rows")
                .findValuesAsText("proof"))
        .containsOnlyOnce("unsigned")
        .startsWith("signed")
        .endsWith("unsigned");
  }

  @Test
  void manyStreamsGetASummaryACursorFileAndOnlyTheirNewAnchors() throws Exception {
    pods(150);
    Result result =
        run(
            """
        set -e; knot verify audit | wc -l; knot verify audit --all | grep -c '^Stream '
        for page in 1 2 3; do knot query audit --limit 100 --cursor cursor 2> /dev/null | wc -l; done
        knot anchor audit --known anchors >> anchors; sed -i 1d anchors; knot anchor audit --known anchors | wc -l
        SEALED=(audit/*/0*.jsonl.zst); echo >> ${SEALED[0]}
        knot verify audit | grep -E '^(Stream|[0-9]+ streams|BROKEN)' | cut -d: -f2 || true
        """);

    List<String> lines = result.assertQuiet().out().lines().toList();
    assertThat(Integer.parseInt(lines.get(0))).isLessThan(25);
    assertThat(lines.subList(1, lines.size()))
        .containsExactly(
            "150",
            "100",
            "50",
            "0",
            "1",
            " BROKEN",
            "149 streams with no break, 447 records (--all describes each)",
            " 1 of 150 streams.");
  }

  @Test
  void moreStreamsAreFollowedThanFilesMayBeOpenAndTheOldestMayGoOn() throws Exception {
    try (GeneratedStream oldest = new GeneratedStream(directory.resolve("audit"), "bank", START)) {
      oldest.rotate();
      pods(150);
      try (Running tail =
          Shell.start(Jdk.current(), directory, "ulimit -n 100; knot tail audit -n 1 -f")) {
        tail.awaitOut("alice");
        for (String name : List.of("bob", "carol")) {
          oldest.add(START, EVENT.replace("alice", name));
          oldest.rotate();
          tail.awaitOut(name);
        }
        assertThat(tail.err()).doesNotContain("open files", "BROKEN");
      }
    }
  }

  @OnEachJdk
  void aRuntimeImageWithOnlyTheModulesThatTheManualListsRecordsAndVerifies(Jdk jdk) {
    Project.require(Files.isExecutable(jdk.home().resolve("bin/jlink")), "jlink");
    Result result =
        run(
            jdk,
            """
        set -e; %s --add-modules java.base,java.instrument,jdk.unsupported --output image
        echo 'public class Bank { static void pay() {} public static void main(String[] a) { pay(); } }' > Bank.java
        %s Bank.java
        image/bin/java '-javaagent:%s=include=Bank#pay' -cp . Bank
        image/bin/java -jar '%3$s' verify audit --strict | tail -n 1
        image/bin/java -jar '%3$s' query audit | wc -l
        """
                .formatted(
                    jdk.home().resolve("bin/jlink"), jdk.home().resolve("bin/javac"), Project.JAR));

    assertThat(result.assertQuiet().out()).startsWith("OK: ").endsWith("\n1\n");
  }

  private void pods(int count) throws Exception {
    for (int i = 0; i < count; i++) {
      try (GeneratedStream pod =
          new GeneratedStream(directory.resolve("audit"), "bank", START + i)) {
        pod.add(START + i, EVENT);
        pod.rotate();
      }
    }
  }

  private Result run(String script) {
    return run(Jdk.current(), script);
  }

  private Result run(Jdk jdk, String script) {
    return Shell.run(
        jdk,
        directory,
        "COPIES='"
            + Project.ROOT.resolve("integration-tests/src/test/resources/copies")
            + "'\n"
            + script);
  }
}
