package dev.auditknot.it.frameworks;

import static org.assertj.core.api.Assertions.assertThat;

import dev.auditknot.it.support.Site;
import dev.auditknot.it.support.Slow;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.WebSocket;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

@Slow
class StompIT {
  static List<Stack> stacks() {
    return Stack.all(Stack.Scene.STOMP);
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("stacks")
  void aHandlerHasItsConnectionsUserAndAddress(Stack stack, @TempDir Path directory)
      throws IOException {
    Service service = new Service(stack, directory, "OnStomp", "SpringSetup");
    try (Site site =
        service.start("http.trusted-proxies=127.0.0.1", "http.tenant-header=X-Tenant")) {
      List<String> users = List.of("alice", "bob");
      List<WebSocket> sockets = users.stream().map(user -> connect(site, user)).toList();
      for (String frame :
          List.of(
              "CONNECT\naccept-version:1.2",
              "SEND\ndestination:/rooms/7",
              "SUBSCRIBE\nid:1\ndestination:/secrets/7")) {
        sockets.forEach(socket -> socket.sendText(frame + "\n\n\0", true).join());
      }

      for (String user : users) {
        String rest = " %s basic %1$s 198.51.100.7".formatted(user);
        assertThat(
                site.awaited(
                    user,
                    2,
                    "action outcome stomp.method stomp.route actor.id actor.auth tenant remote_addr"))
            .containsExactlyInAnyOrder(
                "room.say success SEND /rooms/{room}" + rest,
                "room.listen denied SUBSCRIBE /secrets/{room}" + rest);
      }
      sockets.forEach(WebSocket::abort);
      service.stop(site);
    }
  }

  private static WebSocket connect(Site site, String user) {
    return HttpClient.newHttpClient()
        .newWebSocketBuilder()
        .header("Authorization", Site.basic(user, "hunter2").replace("Authorization: ", ""))
        .header("X-Request-Id", user)
        .header("X-Tenant", user)
        .header("X-Forwarded-For", "198.51.100.7")
        .buildAsync(URI.create("ws://" + site.authority() + "/socket"), new WebSocket.Listener() {})
        .join();
  }
}
