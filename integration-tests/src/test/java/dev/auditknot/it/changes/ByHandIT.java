package dev.auditknot.it.changes;

import static org.assertj.core.api.Assertions.assertThat;

import com.acme.capture.Changing;
import com.fasterxml.jackson.databind.JsonNode;
import dev.auditknot.it.support.Jdk;
import dev.auditknot.it.support.Trails;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ByHandIT {
  @TempDir Path directory;

  @Test
  void changesFromTheFacadeAreRedactedAndBoundedAsDetailsAre() {
    assertThat(Jdk.current().program(Changing.class, directory).agent().run().assertQuiet().out())
        .isEqualTo("[city, password] Oslo true\n");
    List<JsonNode> records = Trails.events(directory.resolve("audit"));
    assertThat(records.subList(0, 2))
        .map(Clinic::describe)
        .containsExactly(
            "- move city:Oslo>Bergen password:redacted", "- event phone:1>2 tags:null>[a]");
    assertThat(records.get(2).get("changes")).hasSize(128);
    assertThat(records.get(2).get("truncated")).map(JsonNode::asText).containsExactly("changes");
    assertThat(records.get(3).get("changes")).hasSize(100);
    assertThat(records.get(3).get("truncated"))
        .map(JsonNode::asText)
        .hasSize(100)
        .contains("changes.f99");
    Jdk.current().auditknot(directory, "verify", "--strict", "audit").assertStatus(0);
  }
}
