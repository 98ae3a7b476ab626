package dev.auditknot.benchmarks;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.HttpURLConnection;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The example shop on loopback, and clients that each place an order and read it, in turn. */
final class ShopServer implements AutoCloseable {
  private static final String JAVA =
      Path.of(System.getProperty("java.home"), "bin", "java").toString();

  /** Within the five connections that {@code HttpURLConnection} keeps open. */
  private static final int CLIENTS = 4;

  private static final Pattern STARTED = Pattern.compile("started on port (\\d+)");

  private final Process process;
  private final Path log;
  private final ExecutorService clients = Executors.newFixedThreadPool(CLIENTS);
  private final AtomicLong requests = new AtomicLong();
  private String address = "";
  private String cookie = "";

  ShopServer(List<String> jvmOptions, Path log) throws IOException {
    List<String> command = new ArrayList<>(List.of(JAVA));
    command.addAll(jvmOptions);
    command.addAll(List.of("-jar", "examples/shop/target/shop.jar", "--server.port=0"));
    this.log = log;
    process =
        new ProcessBuilder(command).redirectErrorStream(true).redirectOutput(log.toFile()).start();
  }

  void awaitStart() throws IOException, InterruptedException {
    Matcher started = STARTED.matcher("");
    while (!started.reset(Files.readString(log)).find()) {
      if (process.waitFor(10, TimeUnit.MILLISECONDS)) {
        throw new IOException("the shop did not start:\n" + Files.readString(log));
      }
    }
    address = "http://127.0.0.1:" + started.group(1);
  }

  void logIn() throws IOException {
    String header =
        send("POST", "/login?username=alice&password=alice-password", 302)
            .getHeaderField("Set-Cookie");
    cookie = header.substring(0, header.indexOf(';'));
  }

  double requestsPerSecond(int millis) throws InterruptedException, ExecutionException {
    long before = requests.get();
    long start = System.nanoTime();
    Callable<Long> client =
        () -> {
          while (System.nanoTime() - start < millis * 1_000_000L) {
            String order = "/orders/" + UUID.randomUUID();
            send("PUT", order + "?quantity=3", 201);
            send("GET", order, 200);
          }
          return System.nanoTime();
        };
    long end = start;
    for (Future<Long> ended : clients.invokeAll(Collections.nCopies(CLIENTS, client))) {
      end = Math.max(end, ended.get());
    }
    return (requests.get() - before) * 1e9 / (end - start);
  }

  /** Lets the JVM close its trail, and gives the number of requests that it has answered. */
  long stop() throws InterruptedException {
    process.destroy();
    process.waitFor();
    return requests.get();
  }

  @Override
  public void close() {
    clients.shutdownNow();
    process.destroyForcibly();
  }

  private HttpURLConnection send(String method, String path, int expected) throws IOException {
    HttpURLConnection request =
        (HttpURLConnection) URI.create(address + path).toURL().openConnection();
    request.setRequestMethod(method);
    request.setInstanceFollowRedirects(false);
    request.setRequestProperty("Accept", "application/json");
    request.setRequestProperty("Cookie", cookie);
    if (request.getResponseCode() != expected) {
      throw new IOException(method + " " + path + " was answered " + request.getResponseCode());
    }
    try (InputStream body = request.getInputStream()) {
      body.transferTo(OutputStream.nullOutputStream());
    }
    requests.incrementAndGet();
    return request;
  }
}
