package dev.auditknot.agent.view;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.Headers;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.security.MessageDigest;
import java.security.SecureRandom;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Semaphore;
import java.util.regex.Pattern;

/**
 * The server, and the checks that every request must pass. The token is the first step of each
 * path: a cookie would also go to whatever else listens on this host.
 */
public final class Viewer implements AutoCloseable {
  private static final int TOKEN_BYTES = 16;
  private static final int MAX_ADDRESS_CHARS = 8192;
  private static final int MAX_REQUESTS = 16;

  /** The name is what stops DNS rebinding. Any port passes, so that a tunnel may use another. */
  private static final Pattern OWN_HOST =
      Pattern.compile("(?i)(127\\.0\\.0\\.1|localhost)(:\\d{1,5})?");

  private static final Map<String, String> HEADERS =
      Map.of(
          "Content-Security-Policy",
          "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'",
          "X-Content-Type-Options",
          "nosniff",
          "Referrer-Policy",
          "no-referrer",
          "Cross-Origin-Resource-Policy",
          "same-origin",
          "Cross-Origin-Opener-Policy",
          "same-origin",
          "Cache-Control",
          "no-store");

  /** The JDK's server takes its bounds only from system properties. */
  private static final Map<String, String> BOUNDS =
      Map.of(
          "jdk.httpserver.maxConnections", "64",
          "sun.net.httpserver.maxReqTime", "20",
          "sun.net.httpserver.maxReqHeaders", "64",
          "sun.net.httpserver.maxReqHeaderSize", "65536",
          "sun.net.httpserver.nodelay", "true");

  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final Semaphore requests = new Semaphore(MAX_REQUESTS);
  private final String root;
  private final Routes routes;
  private final HttpServer server;

  /** Port 0 takes any that is free. */
  public Viewer(ViewedTrail trail, int port) throws IOException {
    byte[] token = new byte[TOKEN_BYTES];
    new SecureRandom().nextBytes(token);
    root = "/" + HexFormat.of().formatHex(token) + "/";
    routes = new Routes(trail, threads);
    BOUNDS.forEach(System::setProperty);
    server =
        HttpServer.create(
            new InetSocketAddress(InetAddress.getByAddress(new byte[] {127, 0, 0, 1}), port), 0);
    server.setExecutor(threads);
    server.createContext("/", this::handle);
    server.start();
  }

  /** With the token. */
  public String address() {
    return "http://127.0.0.1:" + server.getAddress().getPort() + root;
  }

  @Override
  public void close() {
    try {
      routes.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } finally {
      server.stop(0);
    }
  }

  private void handle(HttpExchange exchange) throws IOException {
    HEADERS.forEach(exchange.getResponseHeaders()::set);
    Headers headers = exchange.getRequestHeaders();
    List<String> hosts = headers.getOrDefault("Host", List.of());
    String path = Objects.requireNonNullElse(exchange.getRequestURI().getRawPath(), "");
    if (hosts.size() != 1 || !OWN_HOST.matcher(hosts.get(0)).matches()) {
      Routes.refuse(exchange, 403, "This viewer answers only as 127.0.0.1 or localhost.");
    } else if (!hasToken(path)) {
      Routes.refuse(
          exchange,
          403,
          "Open the whole address that the viewer printed. It is new at each start.");
    } else if (!exchange.getRequestMethod().equals("GET")) {
      exchange.getResponseHeaders().set("Allow", "GET");
      Routes.refuse(exchange, 405, "This viewer only reads.");
    } else if (headers.containsKey("Transfer-Encoding")
        || !headers.getOrDefault("Content-Length", List.of("0")).equals(List.of("0"))) {
      Routes.refuse(exchange, 413, "A request to this viewer has no body.");
    } else if (exchange.getRequestURI().toString().length() > MAX_ADDRESS_CHARS) {
      Routes.refuse(exchange, 414, "The address is too long. Use fewer or shorter filters.");
    } else if (!requests.tryAcquire()) {
      Routes.refuse(exchange, 429, "The viewer is busy. Try again in a moment.");
    } else {
      try {
        routes.answer(path.substring(root.length()), exchange);
      } catch (RuntimeException e) {
        routes.fail(e, exchange);
      } finally {
        requests.release();
      }
    }
  }

  private boolean hasToken(String path) {
    return path.length() >= root.length()
        && MessageDigest.isEqual(
            root.getBytes(UTF_8), path.substring(0, root.length()).getBytes(UTF_8));
  }
}
