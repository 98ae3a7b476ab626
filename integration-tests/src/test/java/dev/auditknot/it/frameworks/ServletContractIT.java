package dev.auditknot.it.frameworks;
import java.io.IOException;
import dev.auditknot.it.support.Site;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.Test;
import java.nio.file.Path;

class ServletContractIT {
  @Test
  void keepsTheContract(@TempDir Path directory) throws IOException {
    Service service = new Service(Stack.all(Stack.Scene.SPRING).get(2), directory, "OnMvc", "SpringSetup");
    try (Site site = service.start(Contract.OPTIONS)) {
      Contract contract = new Contract(site, Contract.overHttp(site));
      contract.check();
      site.stop();
      contract.checkExclusion();
    }
  }
}
