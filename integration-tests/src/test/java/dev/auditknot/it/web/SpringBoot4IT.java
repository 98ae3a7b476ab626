package dev.auditknot.it.web;

import static org.assertj.core.api.Assertions.assertThat;

import dev.auditknot.it.support.Jdk;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SpringBoot4IT extends SpringBootCases {
  @BeforeAll
  void startOnVirtualThreads(@TempDir Path directory) {
    start(Jdk.JDK_25, "boot4", directory, "--spring.threads.virtual.enabled=true");
  }

  @Test
  void theApplicationReadsTheCorrelationIdOnAVirtualThread() {
    assertThat(site.send("virtual", "GET /items/7", ALICE).body())
        .startsWith("virtual VirtualThread");
  }
}
