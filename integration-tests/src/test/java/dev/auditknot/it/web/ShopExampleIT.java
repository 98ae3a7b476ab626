package dev.auditknot.it.web;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.auditknot.it.support.Jdk;
import dev.auditknot.it.support.Project;
import dev.auditknot.it.support.Running;
import dev.auditknot.it.support.Site;
import dev.auditknot.it.support.Trails;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ShopExampleIT {
  @TempDir Path directory;

  @Test
  void theScriptsShowLoginsADenialAndACommitThatFails() {
    Project.requirePrograms("curl");
    Path shop = Project.ROOT.resolve("examples/shop");
    Path trail = directory.resolve("audit");
    Map<String, String> environment = new HashMap<>();
    environment.put("JAVA_HOME", Jdk.current().home().toString());
    environment.put("JAVA_TOOL_OPTIONS", "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC");
    environment.put("AUDITKNOT_DIR", trail.toString());
    environment.put("SERVER_PORT", "0");
    try (Running service = Running.start(directory, environment, List.of(shop + "/run.sh"))) {
      Matcher port =
          Pattern.compile("started on port (\\d+)").matcher(service.awaitOut("Started Shop").out());
      assertThat(port.find()).isTrue();
      environment.put("SERVER_PORT", port.group(1));
      environment.put("COLUMNS", "200");
      try (Running requests =
          Running.start(
              directory, environment, List.of(shop + "/requests.sh", "--format", "table"))) {
        assertThat(requests.finish().assertStatus(0).out())
            .contains("order.place", "rolled_back", "PUT /orders/{reference} 201");
      }
      await().atMost(Duration.ofMinutes(1)).until(() -> Trails.events(trail).size() >= 12);
      assertThat(service.err()).doesNotContain("auditknot:");
    }

    assertThat(Trails.events(trail))
        .extracting(
            record -> Site.fields(record, "action outcome actor.id transaction http.status"))
        .containsExactlyInAnyOrder(
            "auth.login denied - - -",
            "http.request denied - - 302",
            "auth.login success alice - -",
            "http.request success alice - 302",
            "order.place success alice committed -",
            "http.request success alice - 201",
            "order.place failure alice rolled_back -",
            "http.request failure alice - 409",
            "auth.denied denied alice - -",
            "http.request denied alice - 403",
            "auth.logout success alice - -",
            "http.request success alice - 302");
  }
}
