package dev.auditknot.it.frameworks;

import static org.assertj.core.api.Assertions.assertThat;

import dev.auditknot.it.support.Site;
import dev.auditknot.it.support.Slow;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Slow
class JerseyIT {
  @Test
  void keepsTheContractAndFollowsLocators(@TempDir Path directory) throws IOException {
    Service service =
        new Service(
            Stack.all(Stack.Scene.JERSEY).get(0), directory, "OnJersey", "Resources", "BasicLogin");
    try (Site site = service.start(Contract.OPTIONS)) {
      Contract contract = new Contract(site, Contract.overHttp(site));
      contract.check();
      site.send("located", "POST /shelves/3/books/7", Site.basic("alice", "hunter2"));
      assertThat(site.recorded("located", "http.route"))
          .containsOnly("/shelves/{shelf}/books/{book}");
      service.stop(site);
      contract.checkExclusion();
    }
  }
}
