package dev.auditknot.it.forward;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.auditknot.it.support.Jdk;
import dev.auditknot.it.support.Slow;
import dev.auditknot.it.support.Trails;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Slow
class SyslogNgIT extends SinkContract {
  @Override
  protected Receiver receiver(Path dir) throws IOException {
    return new SyslogNg(dir);
  }

  /** The large record fits a frame as stored, and not as ECS or OCSF, which hold it twice. */
  @Test
  void aRecordPastTheLimitIsSetAsideOrHoldsTheCursorButLosesNoOther(@TempDir Path dir)
      throws IOException {
    try (SyslogNg syslog = new SyslogNg(dir);
        Relay relay = new Relay(syslog::port)) {
      try (App app = App.start(Jdk.current(), dir, List.of())) {
        app.emit(35).ask("large 40");
        app.emit(10).exit().assertStatus(0);
      }
      String url = "tcp://127.0.0.1:" + syslog.port();
      List<String> options = App.forwarder("fits", "syslog", url);
      options.addAll(App.forwarder("default", "syslog", url, "format=ecs"));
      // The delay lets the forwarder finish its batch before the receiver meets the large frame.
      relay.slow();
      options.addAll(
          App.forwarder(
              "raised",
              "syslog",
              "tcp://127.0.0.1:" + relay.port(),
              "format=ocsf",
              "max-frame=256KB",
              "batch.size=20"));

      String err = App.forward(Jdk.current(), dir, options).assertStatus(2).err();

      List<JsonNode> records = Trails.records(dir.resolve("audit"));
      List<Long> all = seqs(records, "/seq");
      long large = seqs(Trails.records(dir.resolve("audit"), "order.import"), "/seq").get(0);
      App.eventually(
          () -> {
            List<JsonNode> messages = syslog.messages();
            assertThat(messages).filteredOn(one -> one.has("seq")).isEqualTo(records);
            assertThat(seqs(messages, "/auditknot/seq"))
                .isEqualTo(all.stream().filter(seq -> seq != large).toList());
          });
      assertThat(err)
          .containsPattern("\\[default] had 1 record rejected .* max-frame is 65536")
          .containsPattern("\\[raised] cannot deliver .* raise its limit or lower max-frame")
          .contains("[raised] ends with " + (all.size() - 20) + " records not sent")
          .doesNotContain("[fits]", "[default] ends");
    }
  }

  private static List<Long> seqs(List<JsonNode> messages, String pointer) {
    return messages.stream()
        .map(one -> one.at(pointer))
        .filter(JsonNode::isNumber)
        .map(JsonNode::asLong)
        .toList();
  }
}
