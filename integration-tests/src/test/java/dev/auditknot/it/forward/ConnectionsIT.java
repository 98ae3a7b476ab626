package dev.auditknot.it.forward;

import static org.assertj.core.api.Assertions.assertThat;

import dev.auditknot.it.support.Jdk;
import dev.auditknot.it.support.Result;
import dev.auditknot.it.support.Trails;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What happens to a connection before any answer is read. */
class ConnectionsIT {
  @Test
  void aReceiverThatHangsUpOnALargeRequestGetsSmallerOnesAndLosesNone(@TempDir Path dir)
      throws IOException {
    App.record(dir, 1000);
    List<String> lines = Trails.lines(dir.resolve("audit")).toList();
    try (SizeLimitedServer early = new SizeLimitedServer(50_000, true);
        SizeLimitedServer mute = new SizeLimitedServer(50_000, false);
        SizeLimitedServer broken = new SizeLimitedServer(0, false)) {
      List<String> options = App.forwarder("early", "http", early.url());
      options.addAll(App.forwarder("mute", "http", mute.url()));
      options.addAll(App.forwarder("broken", "http", broken.url()));

      Result result = App.forward(Jdk.current(), dir, options).assertStatus(2);

      assertThat(early.taken).as(result.err()).isEqualTo(lines);
      assertThat(mute.taken).isEqualTo(lines);
      assertThat(result.err())
          .contains(
              "it hung up on a request of",
              "[broken] ends with " + lines.size() + " records not sent")
          .doesNotContain("[early]", "[mute]", "rejected");
    }
  }

  @Test
  void aSocksProxyIsUsedForSyslogAndNotForHttp(@TempDir Path dir) throws IOException {
    try (HttpMock mock = new HttpMock();
        Relay proxy = new Relay(mock::port).down()) {
      List<String> options = App.forwarder("web", "http", mock.on("/web"));
      options.addAll(App.forwarder("log", "syslog", "tcp://127.0.0.1:" + mock.port()));

      App.jvm(Jdk.current(), dir, options)
          .options(
              "-DsocksProxyHost=127.0.0.1",
              "-DsocksProxyPort=" + proxy.port(),
              "-DsocksNonProxyHosts=")
          .run()
          .assertStatus(0);

      assertThat(mock.taken("/web")).isEqualTo(Trails.lines(dir.resolve("audit")).toList());
      assertThat(proxy.refusals()).isPositive();
    }
  }
}
