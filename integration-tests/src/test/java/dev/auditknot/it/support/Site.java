package dev.auditknot.it.support;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Base64;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.net.ssl.SSLContext;

/** A web application on loopback. Each request has an id, by which its records are found. */
public final class Site implements AutoCloseable {
  public static final String TRACE = "4bf92f3577b34da6a3ce929d0e0e4736";
  public static final String PARENT = "00f067aa0ba902b7";
  public static final String TRACEPARENT = "traceparent: 00-" + TRACE + "-" + PARENT + "-01";

  public final Running running;
  private final Path trail;
  private final String authority;
  private HttpClient client = HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
  private String scheme = "http";

  public Site(Jvm jvm, Path directory) {
    trail = directory.resolve("audit");
    running = jvm.start();
    Matcher port = Pattern.compile("port (\\d+) ready").matcher(running.awaitOut(" ready\n").out());
    assertThat(port.find()).isTrue();
    authority = "127.0.0.1:" + port.group(1);
  }

  public static String basic(String user, String password) {
    return "Authorization: Basic "
        + Base64.getEncoder().encodeToString((user + ":" + password).getBytes(UTF_8));
  }

  /** The fields at these pointers, between spaces, with a dash for each that is not there. */
  public static String fields(JsonNode record, String pointers) {
    return Stream.of(pointers.split(" "))
        .map(pointer -> record.at("/" + pointer.replace('.', '/')))
        .map(
            node ->
                node.isMissingNode() ? "-" : node.isValueNode() ? node.asText() : node.toString())
        .collect(Collectors.joining(" "));
  }

  public void useTls(SSLContext tls) {
    client = HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).sslContext(tls).build();
    scheme = "https";
  }

  /** Sends a request like {@code POST /orders}, with headers like {@code Name: value}. */
  public HttpResponse<String> send(String id, String line, String... headers) {
    String[] parts = line.split(" ");
    HttpRequest.Builder request =
        HttpRequest.newBuilder(URI.create(scheme + "://" + authority + parts[1]))
            .method(parts[0], HttpRequest.BodyPublishers.noBody())
            .timeout(Duration.ofMinutes(2))
            .header("X-Request-Id", id);
    for (String header : headers) {
      request.header(header.split(": ", 2)[0], header.split(": ", 2)[1]);
    }
    return client.sendAsync(request.build(), HttpResponse.BodyHandlers.ofString()).join();
  }

  /** Waits for the request's own record, which is its last; then gives these fields of each. */
  public List<String> recorded(String id, String pointers) {
    await()
        .atMost(Duration.ofMinutes(1))
        .pollDelay(Duration.ZERO)
        .pollInterval(Duration.ofMillis(20))
        .until(() -> recordsOf(id, "action").contains("http.request"));
    return recordsOf(id, pointers);
  }

  public List<String> recordsOf(String id, String pointers) {
    return events().stream()
        .filter(record -> record.path("correlation_id").asText().equals(id))
        .map(record -> fields(record, pointers))
        .toList();
  }

  public List<JsonNode> events() {
    return Trails.events(trail);
  }

  /**
   * Stops the application, which must have had no warning and lost no event, and gives its trail.
   */
  public String stop() {
    assertThat(running.finish().assertStatus(0).err()).doesNotContain("auditknot:");
    String text = Trails.lines(trail).collect(Collectors.joining("\n"));
    assertThat(text).doesNotContain("auditknot.gap");
    return text;
  }

  @Override
  public void close() {
    running.close();
  }
}
