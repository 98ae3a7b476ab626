package dev.auditknot.agent.context.servlet;

import static java.util.Objects.requireNonNull;

import dev.auditknot.Redaction;
import dev.auditknot.agent.capture.encode.Actor;
import dev.auditknot.agent.capture.encode.Context;
import dev.auditknot.agent.capture.encode.Request;
import dev.auditknot.agent.capture.encode.Trace;
import dev.auditknot.agent.capture.value.Texts;
import dev.auditknot.agent.context.proxy.Client;
import dev.auditknot.agent.context.trace.TraceIds;
import java.security.Principal;
import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * One request, through all its dispatches. Only the thread that the container runs it on uses it;
 * other threads get snapshots. Most is read when a record first needs it, so a request with no
 * record costs little.
 */
public final class Exchange {
  private static final String ATTRIBUTE = "dev.auditknot.request";
  private static final String BEARER = "Bearer ";
  private static final int MAX_METHOD_CHARS = 32;

  final long startNanos;
  final String method;
  final Route route;

  /** The container's. Both are null once the request has ended, since it then uses them again. */
  @Nullable Object request;

  @Nullable Object response;

  /** The request as filters have wrapped it, while a servlet has it. */
  @Nullable Object wrapped;

  /** What was first known of the actor and the rest, for the request's own record. */
  Context witnessed = Context.EMPTY;

  private final Headers headers;
  private final @Nullable String peer;
  private @Nullable Client client;
  private @Nullable String correlationId;
  private @Nullable String authorization;
  private @Nullable Context read;

  Exchange(
      Object request,
      @Nullable Object response,
      @Nullable String peer,
      long startNanos,
      Headers headers) {
    this.startNanos = startNanos;
    this.request = request;
    this.response = response;
    this.peer = peer;
    this.headers = headers;
    method = Objects.requireNonNullElse(Servlets.METHOD.text(request), "");
    route = new Route(Objects.requireNonNullElse(Servlets.URI.text(request), ""));
    // Tomcat's RemoteIpValve takes the forwarding headers away.
    client = headers.proxies.anyIsTrusted() ? headers.client(request, peer) : null;
    Servlets.SET_ATTRIBUTE.on(request, ATTRIBUTE, this);
  }

  static @Nullable Exchange of(@Nullable Object request) {
    return Servlets.ATTRIBUTE.on(request, ATTRIBUTE) instanceof Exchange known ? known : null;
  }

  public String correlationId() {
    if (correlationId == null) {
      correlationId = Headers.correlationId(request);
    }
    return correlationId;
  }

  /** All that the request says, which is all but the actor. */
  public Context context() {
    return context(0);
  }

  /** The container's user, or that of a filter which has wrapped the request. */
  public @Nullable Actor principal() {
    Object asked = wrapped == null ? request : wrapped;
    if (!(Servlets.PRINCIPAL.on(asked) instanceof Principal principal)) {
      return null;
    }
    String type = Servlets.AUTH_TYPE.text(asked);
    String auth = type == null ? null : Texts.head(type, MAX_METHOD_CHARS).toLowerCase(Locale.ROOT);
    return new Actor("user", userId(principal.getName()), auth, null);
  }

  /** The snapshot of a user's name, which some filters take from the token itself. */
  public @Nullable Object userId(@Nullable String name) {
    boolean secret = name != null && name.equals(credentials(BEARER));
    return headers.values.id(name, secret ? Redaction.FINGERPRINT : null);
  }

  /** Whether the {@code Authorization} header begins so. */
  public boolean hasScheme(String scheme) {
    return credentials(scheme) != null;
  }

  private @Nullable String credentials(String scheme) {
    if (authorization == null) {
      authorization = Objects.requireNonNullElse(Servlets.header(request, "authorization"), "");
    }
    return authorization.regionMatches(true, 0, scheme, 0, scheme.length())
        ? authorization.substring(scheme.length()).strip()
        : null;
  }

  Context context(int status) {
    Context known = read == null ? read() : read;
    read = known;
    Request first = requireNonNull(known.request());
    return known.withRequest(
        new Request(
            first.method(),
            route.text(request),
            status,
            first.remoteAddress(),
            first.certificateSubject(),
            first.session()));
  }

  private Context read() {
    Client from = client == null ? headers.client(requireNonNull(request), peer) : client;
    String subject =
        from.certificateSubject() == null
            ? Headers.certificateSubject(request)
            : from.certificateSubject();
    Request fields =
        new Request(
            Texts.cut(method, MAX_METHOD_CHARS),
            "",
            0,
            Objects.toString(from.address(), null),
            headers.values.id(subject, null),
            Headers.session(request, credentials(BEARER)));
    Trace trace = TraceIds.ofTraceparent(Servlets.header(request, "traceparent"));
    return new Context(null, headers.tenant(request), correlationId(), fields, trace, false);
  }
}
