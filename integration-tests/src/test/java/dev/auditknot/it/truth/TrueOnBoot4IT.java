package dev.auditknot.it.truth;

import dev.auditknot.it.support.Slow;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;

@Slow
class TrueOnBoot4IT extends SpringPeopleCases {
  @BeforeAll
  void start(@TempDir Path directory) throws IOException {
    start(Boot.BOOT_4, directory);
  }
}
