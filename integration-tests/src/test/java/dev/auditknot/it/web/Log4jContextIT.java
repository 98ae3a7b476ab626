package dev.auditknot.it.web;

import static org.assertj.core.api.Assertions.assertThat;

import com.acme.load.Logged;
import dev.auditknot.it.support.Jdk;
import dev.auditknot.it.support.Libraries;
import dev.auditknot.it.support.OnEachJdk;
import dev.auditknot.it.support.Site;
import dev.auditknot.it.support.Trails;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;

class Log4jContextIT {
  @OnEachJdk
  void aRecordHasTheTraceWhileTheContextHoldsIt(Jdk jdk, @TempDir Path directory) {
    jdk.program(Logged.class, directory)
        .classPath(Libraries.named("log4j-api", "log4j-core"))
        .agent()
        .arguments(Site.TRACE, Site.PARENT)
        .run()
        .assertQuiet();

    assertThat(Trails.records(directory.resolve("audit"), "load.call"))
        .extracting(call -> call.path("trace_id").asText() + "/" + call.path("span_id").asText())
        .containsExactly(Site.TRACE + "/" + Site.PARENT, "/");
  }
}
