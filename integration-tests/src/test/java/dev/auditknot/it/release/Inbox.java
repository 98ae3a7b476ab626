package dev.auditknot.it.release;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.ToIntFunction;

/** A receiver on this machine for the forwarder {@code lake}. */
final class Inbox implements AutoCloseable {
  final List<String> taken = new CopyOnWriteArrayList<>();
  private final HttpServer server = HttpServer.create(new InetSocketAddress("127.0.0.1", 0), 0);

  /** Answers each batch with the status that the function gives for it. */
  Inbox(ToIntFunction<String> answer) throws IOException {
    server.createContext(
        "/",
        exchange -> {
          String batch = new String(exchange.getRequestBody().readAllBytes(), UTF_8);
          int status = answer.applyAsInt(batch);
          if (status == 200) {
            taken.addAll(batch.lines().toList());
          }
          exchange.sendResponseHeaders(status, -1);
          exchange.close();
        });
    server.start();
  }

  String options() {
    return "forward[lake].type=http,forward[lake].url=http://127.0.0.1:"
        + server.getAddress().getPort();
  }

  @Override
  public void close() {
    server.stop(0);
  }
}
