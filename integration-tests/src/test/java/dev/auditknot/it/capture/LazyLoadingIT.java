package dev.auditknot.it.capture;

import static org.assertj.core.api.Assertions.assertThat;

import com.acme.capture.LazyShop;
import dev.auditknot.it.support.Jdk;
import dev.auditknot.it.support.Libraries;
import dev.auditknot.it.support.OnEachJdk;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;

class LazyLoadingIT {
  @OnEachJdk
  void noSqlRunsUnlessAPathAsksForIt(Jdk jdk, @TempDir Path directory) {
    Recording run =
        Recording.of(
            jdk.program(LazyShop.class, directory).classPath(Libraries.hibernate()).agent(),
            directory);

    assertThat(run.result().out().lines()).containsExactly("unasked=0", "asked=1");
    assertThat(run.value("unasked", "/resource/id")).isEqualTo("'1'");
    assertThat(run.value("unasked", "/detail"))
        .contains(
            "HibernateProxy",
            "PersistentBag",
            "Unmodifiable",
            "'size':'[redacted]'",
            "'note':'[unreadable]'");
    assertThat(run.values("asked", "/detail/name")).containsExactly("'Alice'", "'[unreadable]'");
    assertThat(run.endings("asked")).containsOnly("success");
  }
}
