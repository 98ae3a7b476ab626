package dev.auditknot.it.forward;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.Headers;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.URI;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.stream.Stream;

/** A server on loopback that answers as a test says, and keeps what it was sent. */
final class HttpMock implements AutoCloseable {
  record Request(URI uri, Headers headers, String body, long nanos) {
    List<String> lines() {
      return body.lines().toList();
    }
  }

  record Reply(int status, String body, Map<String, String> headers) {
    static final Reply OK = new Reply(200, "");

    Reply(int status, String body) {
      this(status, body, Map.of());
    }
  }

  interface Handler {
    Reply answer(Request request) throws Exception;
  }

  private record Exchange(Request request, int status) {}

  private final HttpServer server;
  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final Queue<Exchange> exchanges = new ConcurrentLinkedQueue<>();

  HttpMock() throws IOException {
    this(HttpServer.create());
  }

  HttpMock(HttpServer server) throws IOException {
    this.server = server;
    server.bind(new InetSocketAddress("127.0.0.1", 0), 0);
    server.setExecutor(threads);
    server.start();
  }

  /** Serves the path and all under it, and gives its URL. */
  String on(String path, Handler handler) {
    server.createContext(path, exchange -> serve(exchange, handler));
    return "http://127.0.0.1:" + port() + path;
  }

  /** Takes everything. */
  String on(String path) {
    return on(path, request -> Reply.OK);
  }

  int port() {
    return server.getAddress().getPort();
  }

  List<Request> requests(String path) {
    return under(path).map(Exchange::request).toList();
  }

  /** The lines of the requests that were answered with success, in order. */
  List<String> taken(String path) {
    return under(path)
        .filter(one -> one.status() / 100 == 2)
        .flatMap(one -> one.request().body().lines())
        .toList();
  }

  @Override
  public void close() {
    threads.shutdownNow();
    server.stop(0);
  }

  private Stream<Exchange> under(String path) {
    return exchanges.stream().filter(one -> one.request().uri().getPath().startsWith(path));
  }

  private void serve(HttpExchange exchange, Handler handler) throws IOException {
    try (exchange) {
      String body = new String(exchange.getRequestBody().readAllBytes(), UTF_8);
      Request request =
          new Request(
              exchange.getRequestURI(), exchange.getRequestHeaders(), body, System.nanoTime());
      Reply reply;
      try {
        reply = handler.answer(request);
      } catch (Exception | AssertionError e) {
        reply = new Reply(418, e.toString());
      }
      exchanges.add(new Exchange(request, reply.status()));
      reply.headers().forEach(exchange.getResponseHeaders()::add);
      byte[] bytes = reply.body().getBytes(UTF_8);
      exchange.sendResponseHeaders(reply.status(), bytes.length == 0 ? -1 : bytes.length);
      exchange.getResponseBody().write(bytes);
    }
  }
}
