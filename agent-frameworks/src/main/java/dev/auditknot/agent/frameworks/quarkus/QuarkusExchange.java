package dev.auditknot.agent.frameworks.quarkus;

import dev.auditknot.agent.capture.Stage;
import dev.auditknot.agent.context.Actor;
import dev.auditknot.agent.event.Ending;
import dev.auditknot.agent.frameworks.http.HttpRequest;
import dev.auditknot.agent.frameworks.http.HttpRequests;
import dev.auditknot.agent.frameworks.http.Pair;
import dev.auditknot.agent.frameworks.vertx.Responses;
import io.quarkus.security.identity.SecurityIdentity;
import io.quarkus.vertx.http.runtime.security.QuarkusHttpUser;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.http.HttpServerResponse;
import io.vertx.core.net.SocketAddress;
import io.vertx.ext.web.RoutingContext;
import java.security.cert.X509Certificate;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** One request in Quarkus, as it came from the server. Any thread may use it. */
public final class QuarkusExchange extends HttpRequest implements Responses.Listener {
  private static final String FORM_COOKIE = "quarkus-credential";
  private static final String OIDC_COOKIE = "q_session";

  /** The routing context's key for the name that the application has given the form's cookie. */
  private static final String FORM_COOKIE_NAME =
      "io.quarkus.vertx.http.runtime.security.form.cookie-name";

  /** Who an identity stands for; null for nobody. */
  private record Known(SecurityIdentity identity, @Nullable Actor actor) {}

  final VertxStage stage;

  private final HttpServerRequest request;
  private final HttpServerResponse response;
  private final Quarkus quarkus;
  private volatile @Nullable RoutingContext routing;
  private volatile @Nullable String route;
  private volatile @Nullable String way;
  private volatile @Nullable Known known;
  private volatile boolean refused;
  private volatile boolean open = true;

  QuarkusExchange(HttpRequests requests, HttpServerRequest request, Quarkus quarkus) {
    super(
        requests,
        request.method().name(),
        Objects.requireNonNullElse(request.path(), ""),
        peerOf(request),
        System.nanoTime());
    this.request = request;
    this.response = request.response();
    this.quarkus = quarkus;
    stage = new VertxStage(asStage());
    keepClient();
    // Made now, since several threads may work for the request at once.
    correlationId();
  }

  public Stage stage() {
    return stage;
  }

  /** A resource has matched. Its template follows that of any locator before it. */
  public void matchTo(String template) {
    route = template;
  }

  /** How the user has proved who they are. Only the first way counts. */
  public void provenBy(@Nullable String how) {
    way = way == null ? how : way;
  }

  /** Whether this is the first time that the request itself is refused. */
  public boolean noteRefusal() {
    boolean first = !refused;
    refused = true;
    return first;
  }

  public boolean isSent() {
    return response.headWritten();
  }

  /** Null for the anonymous one. */
  public @Nullable Actor actorOf(SecurityIdentity identity, @Nullable String how) {
    return identity.isAnonymous() ? null : userOf(identity.getPrincipal(), how);
  }

  @Override
  public void ended(Responses.End how) {
    int status = how == Responses.End.SENT || isSent() ? status() : NO_STATUS;
    if (how != Responses.End.SENT) {
      conclude(how == Responses.End.CLIENT_LEFT ? Ending.CANCELLED : Ending.FAILED);
    }
    quarkus.record(
        this,
        () -> {
          if (how == Responses.End.SENT && clearsSession()) {
            quarkus.logOut(this);
          }
          end(status);
        });
  }

  @Override
  public boolean isOpen() {
    return open;
  }

  /** A deferred identity counts once the application has asked for it. */
  @Override
  public @Nullable Actor principal() {
    Actor found = findings().user();
    RoutingContext context = routing;
    if (found != null || context == null || !(context.user() instanceof QuarkusHttpUser user)) {
      return found;
    }
    Known last = known;
    SecurityIdentity identity = user.getSecurityIdentity();
    if (last == null || last.identity != identity) {
      last = new Known(identity, actorOf(identity, way));
      known = last;
    }
    return last.actor;
  }

  @Override
  public @Nullable String route() {
    return route;
  }

  void routeBy(RoutingContext context) {
    routing = context;
  }

  @Override
  protected @Nullable String header(String name) {
    return request.headers().get(name);
  }

  @Override
  protected List<String> headers(String name) {
    return request.headers().getAll(name);
  }

  @Override
  protected List<String> headerNames() {
    return List.copyOf(request.headers().names());
  }

  @Override
  protected @Nullable String query() {
    return request.query();
  }

  @Override
  protected @Nullable String sessionId() {
    for (Pair cookie : Pair.cookies(headers("cookie"))) {
      if (isSession(cookie)) {
        return cookie.value();
      }
    }
    return null;
  }

  @Override
  protected @Nullable X509Certificate certificate() {
    return HttpRequests.certificateOf(request.sslSession());
  }

  @Override
  protected int status() {
    return response.getStatusCode();
  }

  @Override
  protected @Nullable String location() {
    return response.headers().get("location");
  }

  @Override
  protected void close() {
    open = false;
  }

  private boolean clearsSession() {
    boolean clears = false;
    for (String line : response.headers().getAll("set-cookie")) {
      Pair cookie = Pair.of(line.split(";", 2)[0]);
      if (cookie != null && isSession(cookie)) {
        clears = cookie.value().isEmpty();
      }
    }
    return clears && hasSession();
  }

  private boolean isSession(Pair cookie) {
    RoutingContext context = routing;
    Object given = context == null ? null : context.get(FORM_COOKIE_NAME);
    return cookie.name().equals(given == null ? FORM_COOKIE : given)
        || cookie.name().startsWith(OIDC_COOKIE);
  }

  /** The socket's own, also where Quarkus believes forwarding headers. */
  private static @Nullable String peerOf(HttpServerRequest request) {
    SocketAddress peer = request.connection().remoteAddress();
    return peer == null ? null : peer.hostAddress();
  }
}
