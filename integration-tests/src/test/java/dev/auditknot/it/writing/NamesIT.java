package dev.auditknot.it.writing;

import static org.assertj.core.api.Assertions.assertThat;

import com.acme.load.Worker;
import dev.auditknot.it.support.Jdk;
import dev.auditknot.it.support.Jvm;
import dev.auditknot.it.support.Result;
import dev.auditknot.it.support.Running;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Names that change, or that the JVM cannot decode. */
class NamesIT {
  @TempDir Path directory;

  @ParameterizedTest
  @CsvSource({"POSIX, b\\303\\274ro", "C.UTF-8, b\\374ro"})
  void workingDirectoryThatCannotBeDecodedIsADirThatCannotBeOpened(String locale, String bytes) {
    Result result = workerIn(locale, bytes).arguments("durable 2", "strict").run();

    assertThat(result.assertStatus(0).err())
        .hasLineCount(1)
        .contains("working directory's name", "LC_ALL", "standard output");
    assertThat(result.out()).contains("\"load.call\"", "done 2 refused 0");
    for (String option : List.of("required=true", "config=audit.properties")) {
      assertThat(workerIn(locale, bytes, option).run().assertStatus(2).err())
          .contains("working directory's name");
    }
    assertThat(Running.shell(directory, "find . -mindepth 1 | wc -l").out().strip()).isEqualTo("1");
  }

  @Test
  void absoluteDirOpensFromAWorkingDirectoryThatCannotBeDecoded() {
    Path trail = directory.resolve("audit");

    workerIn("POSIX", "b\\303\\274ro", "dir=" + trail).arguments("async 1").run().assertQuiet();

    assertThat(Checks.numbers(trail)).containsExactly(0L);
  }

  @Test
  void retentionWarnsOfAnotherServiceOnceNobodyWritesIt() {
    String retention = "retention.max-age=30d";
    try (Session old = new Session(worker("service=bank", retention))) {
      old.run("durable 1");
      worker("service=bank-1.1", retention).run().assertQuiet();
      old.finish();
    }

    assertThat(worker("service=bank-1.1", retention).run().assertStatus(0).err())
        .hasLineCount(1)
        .contains("only the service \"bank-1.1\"", "streams of \"bank\"", "set service");
  }

  private Jvm workerIn(String locale, String nameBytes, String... options) {
    String enter = "d=$(printf '" + nameBytes + "') && mkdir -p $d && cd $d && exec \"$@\"";
    return worker(options).under("sh", "-c", enter, "sh").environment("LC_ALL", locale);
  }

  private Jvm worker(String... options) {
    return Jdk.current().program(Worker.class, directory).agent(options);
  }
}
