package dev.auditknot.agent.frameworks.stomp;

import dev.auditknot.agent.context.Actor;
import dev.auditknot.agent.frameworks.http.HttpRequest;
import dev.auditknot.agent.frameworks.http.HttpRequests;
import dev.auditknot.agent.frameworks.http.Pair;
import java.net.URI;
import java.security.cert.X509Certificate;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.springframework.web.socket.WebSocketSession;

/**
 * The request that opened a connection, as its session remembers it. It never ends, and has no
 * record.
 */
final class Handshake extends HttpRequest {
  private static final String SESSION_COOKIE = "JSESSIONID";

  private final Map<String, List<String>> headers = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
  private final @Nullable String query;

  Handshake(HttpRequests requests, WebSocketSession session) {
    super(
        requests, "GET", "", HttpRequests.addressOf(session.getRemoteAddress()), System.nanoTime());
    session.getHandshakeHeaders().forEach(headers::put);
    URI address = session.getUri();
    query = address == null ? null : address.getRawQuery();
    // Made now, since several threads may handle the connection's messages at once.
    correlationId();
  }

  @Override
  public boolean isOpen() {
    return true;
  }

  @Override
  public @Nullable Actor principal() {
    return null;
  }

  @Override
  protected List<String> headers(String name) {
    return headers.getOrDefault(name, List.of());
  }

  @Override
  protected List<String> headerNames() {
    return List.copyOf(headers.keySet());
  }

  @Override
  protected @Nullable String query() {
    return query;
  }

  @Override
  protected @Nullable String sessionId() {
    for (Pair cookie : Pair.cookies(headers("cookie"))) {
      if (cookie.name().equals(SESSION_COOKIE)) {
        return cookie.value();
      }
    }
    return null;
  }

  @Override
  protected @Nullable X509Certificate certificate() {
    return null;
  }

  @Override
  protected @Nullable String route() {
    return "";
  }

  @Override
  protected int status() {
    return NO_STATUS;
  }

  @Override
  protected void close() {}
}
