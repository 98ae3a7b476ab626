package dev.auditknot.it.writing;

import static org.assertj.core.api.Assertions.assertThat;

import com.acme.load.Worker;
import dev.auditknot.it.support.Jdk;
import dev.auditknot.it.support.Jvm;
import dev.auditknot.it.support.Project;
import dev.auditknot.it.support.Result;
import dev.auditknot.it.support.Running;
import dev.auditknot.it.support.Trails;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class EncryptionIT {
  @TempDir Path directory;

  @ParameterizedTest
  @CsvSource({"JDK_17, zstd", "JDK_25, none"})
  void ageAndZstdOpenEveryFinishedSegmentWithEitherKeyAndEarlierOnesAreEncryptedToo(
      Jdk jdk, String compress) {
    Project.requirePrograms("age", "zstd");
    String recipients =
        shell("for k in a b; do age-keygen -o $k.key 2>/dev/null; age-keygen -y $k.key; done");
    worker(jdk, "compress=" + compress).arguments("async 700").run().assertQuiet();
    worker(
            jdk,
            "compress=" + compress,
            "encrypt.recipient=" + String.join(",", recipients.lines().toList()))
        .arguments("async 1300")
        .run()
        .assertQuiet();

    Path stream = Checks.onlyStream(directory.resolve("audit"));
    assertThat(Trails.list(stream, "\\d+\\.jsonl(\\.zst)?(\\.sha256)?"))
        .as("readable by the host")
        .hasSize(1);
    assertThat(Trails.list(stream, ".*\\.age")).hasSizeGreaterThan(3);
    if (compress.equals("zstd")) {
      assertThat(shell("find audit -name '*.age' -size +80k")).as("left uncompressed").isEmpty();
    }
    shell("cd audit/* && sha256sum -c *.sha256");
    for (String key : List.of("a", "b")) {
      String opened =
          "(for f in audit/*/*.age; do age -d -i "
              + key
              + ".key $f | zstd -dc; done; cat audit/*/0*.jsonl)";
      assertThat(shell(opened + " | tee all.jsonl | grep -c '\"load.call\"'").strip())
          .isEqualTo("2000");
    }
    Checks.assertComplete(directory.resolve("all.jsonl"));
  }

  @ParameterizedTest
  @CsvSource({
    "AGE-SECRET-KEY-1QQQQ, is a secret key",
    "age1qqqq, is no age public key",
    "age1ql3z7hjy54pw3hyww5ayyfg7zqgvc7w3j2elw8zmrj2kg5sfn9aqmcac8q, is no age public key"
  })
  void wrongRecipientStopsTheJvmAndIsNotRepeated(String key, String message) {
    Result result = worker(Jdk.current(), "encrypt.recipient=" + key).run().assertStatus(2);
    assertThat(result.err()).hasLineCount(1).contains(message).doesNotContain(key);
  }

  private String shell(String script) {
    return Running.shell(directory, "set -eo pipefail; " + script).assertQuiet().out();
  }

  private Jvm worker(Jdk jdk, String... options) {
    return jdk.program(Worker.class, directory)
        .environment("AUDITKNOT_ROTATE_SIZE", "160KB")
        .agent(options);
  }
}
