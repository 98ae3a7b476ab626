package dev.auditknot.it.frameworks;

import dev.auditknot.it.support.Site;
import dev.auditknot.it.support.Slow;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Slow
class ServletContractIT {
  @Test
  void keepsTheContract(@TempDir Path directory) throws IOException {
    Service service =
        new Service(Stack.all(Stack.Scene.SPRING).get(2), directory, "OnMvc", "SpringSetup");
    try (Site site = service.start(Contract.OPTIONS)) {
      Contract contract = new Contract(site, Contract.overHttp(site));
      contract.check();
      site.stop();
      contract.checkExclusion();
    }
  }
}
