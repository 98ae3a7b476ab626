package dev.auditknot.it.web;

import dev.auditknot.it.support.Jdk;
import dev.auditknot.it.support.Slow;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;

@Slow
class SpringBoot3IT extends SpringBootCases {
  @BeforeAll
  void startOnSmallPools(@TempDir Path directory) {
    start(
        Jdk.JDK_17,
        "boot3",
        directory,
        "--server.tomcat.threads.max=3",
        "--spring.task.execution.pool.core-size=2");
  }
}
