package dev.auditknot.it.weave;

import static org.assertj.core.api.Assertions.assertThat;

import com.acme.weave.Workload;
import dev.auditknot.it.support.Jdk;
import dev.auditknot.it.support.Jvm;
import dev.auditknot.it.support.Libraries;
import dev.auditknot.it.support.OnEachJdk;
import dev.auditknot.it.support.Project;
import dev.auditknot.it.support.Result;
import dev.auditknot.it.support.Slow;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;

@Slow
class WholeLibrariesIT {
  private static final String INCLUDE =
      "include=org.h2,com.google.common,org.apache.commons.lang,"
          + "org.apache.commons.lang.builder.HashCodeBuilder#<init>";

  @TempDir Path directory;

  @OnEachJdk
  void everyPublicMethodVerifiesWorksAsBeforeAndIsWhatScanShows(Jdk jdk) {
    Path[] libraries = Libraries.named("h2-", "guava", "failureaccess", "commons-lang-2");
    String[] jars = Stream.of(libraries).map(Path::toString).toArray(String[]::new);
    Supplier<Jvm> workload =
        () ->
            jdk.program(Workload.class, directory)
                .classPath(libraries)
                .options("-Xverify:all")
                .arguments(jars);

    Result bare = workload.get().run().assertStatus(0);
    Result audited = workload.get().agent(INCLUDE).run().assertStatus(0);
    Result scan =
        jdk.java(directory)
            .arguments("-jar", Project.JAR.toString(), "scan", "--json", INCLUDE)
            .arguments(jars)
            .run()
            .assertStatus(0);

    assertThat(audited).isEqualTo(bare);
    Recorded recorded = Recorded.in(directory);
    assertThat(recorded.weaves("failure")).isEmpty();
    assertThat(recorded.calls())
        .contains(
            "splitter.on",
            "hash_code_builder.new",
            "string_utils.reverse",
            "parser.prepare_command");
    Set<String> woven = new HashSet<>(recorded.wovenMethods());
    Set<String> scanned = new HashSet<>(Recorded.scannedMethods(scan));
    assertThat(woven).hasSizeGreaterThan(15_000).allMatch(scanned::contains);
    scanned.removeAll(woven);
    assertThat(scanned).isEmpty();
  }
}
