package dev.auditknot.agent.forward.receiver;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.auditknot.agent.forward.setup.Settings;
import dev.auditknot.agent.process.Daemons;
import dev.auditknot.agent.process.Product;
import dev.auditknot.sink.SinkException;
import dev.auditknot.sink.SinkRecord;
import dev.auditknot.trail.format.JsonBuffer;
import java.io.IOException;
import java.net.ConnectException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpTimeoutException;
import java.util.Base64;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLHandshakeException;
import org.jspecify.annotations.Nullable;

/** Posts to one receiver, with a client of its own: no cookies, no authenticator, no redirects. */
final class Http {
  private static final int MAX_BODY_BYTES = 1_000_000;
  private static final Set<String> FIXED_HEADERS =
      Set.of("connection", "content-length", "expect", "host", "transfer-encoding", "upgrade");

  final Address address;
  private final Settings settings;
  private final String tokenScheme;
  private final String userAgent = "auditknot/" + Product.version();

  /** Outlives failures, as JDK 17 cannot close a client. */
  private final TlsCache<HttpClient> client;

  /** Checks the options, and starts nothing. */
  Http(Settings settings, String tokenScheme) {
    this.settings = settings;
    this.tokenScheme = tokenScheme;
    address = Address.of(settings, "http", "https");
    client = new TlsCache<>(settings, address, this::newClient);
    headers();
  }

  /** The batch is for its size alone. Secrets and certificates are read anew each time. */
  Answer post(URI uri, String contentType, JsonBuffer body, List<SinkRecord> batch)
      throws IOException, InterruptedException {
    if (body.length() > MAX_BODY_BYTES && batch.size() > 1) {
      throw new SinkException(SinkException.Kind.REFUSED, "the request would be too large");
    }
    HttpRequest.Builder request =
        HttpRequest.newBuilder(uri)
            .timeout(settings.timeout())
            .header("Content-Type", contentType)
            .header("User-Agent", userAgent)
            .POST(HttpRequest.BodyPublishers.ofByteArray(body.array(), 0, body.length()));
    headers().forEach(request::setHeader);
    HttpClient sender = client.get();
    try {
      return sender.send(request.build(), head -> new Answer(address, head)).body();
    } catch (IOException e) {
      SinkException failure = address.failed(e);
      if (!isHangUp(e)) {
        throw failure;
      }
      // A receiver may answer 413 and hang up in mid-request, and the client then never reads that
      // answer. A network's fault looks the same, so it is no reason to set a single record aside.
      throw new SinkException(
          batch.size() > 1 ? SinkException.Kind.REFUSED : SinkException.Kind.RETRY,
          failure.getMessage() + "; it hung up on a request of " + body.length() + " bytes");
    }
  }

  private static boolean isHangUp(IOException failure) {
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      if (cause instanceof ConnectException
          || cause instanceof HttpTimeoutException
          || cause instanceof SSLHandshakeException) {
        return false;
      }
    }
    return true;
  }

  private HttpClient newClient(SSLContext context) {
    return HttpClient.newBuilder()
        .version(HttpClient.Version.HTTP_1_1)
        .followRedirects(HttpClient.Redirect.NEVER)
        .sslContext(context)
        .connectTimeout(settings.timeout())
        .executor(Daemons.onDemand("auditknot-http"))
        .build();
  }

  private Map<String, String> headers() {
    Map<String, String> headers = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    headers.putAll(settings.properties());
    String authorization = authorization();
    if (authorization != null && headers.put("Authorization", authorization) != null) {
      throw settings.wrong("header.Authorization", "and a token are both given; remove one");
    }
    for (Map.Entry<String, String> header : headers.entrySet()) {
      String name = header.getKey();
      if (!name.matches("[\\w!#$%&'*+.^`|~-]+")
          || FIXED_HEADERS.contains(name.toLowerCase(Locale.ROOT))) {
        throw settings.wrong("header." + name, "is not a header that can be set");
      }
      if (!header.getValue().matches("[ -~]*")) {
        throw settings.wrong(
            "header." + name, "would not be one line of ASCII; check its value, or the token");
      }
    }
    return headers;
  }

  private @Nullable String authorization() {
    Optional<String> user = settings.get("user");
    if (user.isEmpty()) {
      return settings.get("token").map(token -> tokenScheme + " " + token).orElse(null);
    }
    byte[] pair = (user.get() + ":" + settings.require("token")).getBytes(UTF_8);
    return "Basic " + settings.secrets().add(Base64.getEncoder().encodeToString(pair));
  }
}
