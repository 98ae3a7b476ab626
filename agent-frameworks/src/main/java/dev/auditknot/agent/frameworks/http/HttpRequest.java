package dev.auditknot.agent.frameworks.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.auditknot.Redaction;
import dev.auditknot.agent.capture.Answer;
import dev.auditknot.agent.capture.Contexts;
import dev.auditknot.agent.capture.Stage;
import dev.auditknot.agent.context.Actor;
import dev.auditknot.agent.context.Context;
import dev.auditknot.agent.context.Origin;
import dev.auditknot.agent.context.Trace;
import dev.auditknot.agent.event.Ending;
import dev.auditknot.agent.frameworks.auth.Attempt;
import dev.auditknot.agent.frameworks.auth.AuthRecords;
import dev.auditknot.agent.frameworks.auth.AuthRequest;
import dev.auditknot.agent.frameworks.auth.RequestLogins;
import dev.auditknot.agent.value.Redactor;
import dev.auditknot.agent.value.Texts;
import java.security.Principal;
import java.security.cert.X509Certificate;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One HTTP request, from its arrival to its answer; a server's integration says how to read it. One
 * thread at a time uses it. Most is read when a record first needs it, so a request with no record
 * costs little.
 */
public abstract class HttpRequest implements AuthRequest, Answer {
  /** The attribute under which a server's request holds this one. */
  public static final String ATTRIBUTE = "dev.auditknot.request";

  /** The status of a request whose client left before any was sent. */
  public static final int NO_STATUS = 0;

  private static final int MAX_WORD_CHARS = 32;

  private final HttpRequests requests;
  private final Verdict verdict = new Verdict();
  private final Findings findings = new Findings();
  private final RequestLogins logins;
  private final String path;
  private final @Nullable String peer;
  private final long startNanos;

  /** What was first known of the actor and the rest, for the request's own record. */
  private Context witnessed = Context.EMPTY;

  private String method;
  private boolean mutates;
  private @Nullable Client client;
  private @Nullable String correlationId;
  private @Nullable Credentials credentials;
  private @Nullable Context read;

  /**
   * @param path as the client sent it
   * @param peer the address of the socket's other end
   */
  protected HttpRequest(
      HttpRequests requests, String method, String path, @Nullable String peer, long startNanos) {
    this.requests = requests;
    this.logins = requests.authRecords.loginsOf(this);
    this.method = method;
    this.mutates = HttpRequests.mutates(method);
    this.path = path;
    this.peer = peer;
    this.startNanos = startNanos;
  }

  /** The first line of a header. */
  protected @Nullable String header(String name) {
    List<String> lines = headers(name);
    return lines.isEmpty() ? null : lines.get(0);
  }

  /** All lines of a header. */
  protected abstract List<String> headers(String name);

  protected abstract List<String> headerNames();

  /** As the client sent it. */
  protected abstract @Nullable String query();

  /** The id that the client sent. Asking for the session itself could touch or load it. */
  protected abstract @Nullable String sessionId();

  /** The client's, where TLS ends in the application. */
  protected abstract @Nullable X509Certificate certificate();

  /** The template that the path has matched so far, if any. */
  protected abstract @Nullable String route();

  /** The answer's {@code Location} header; asked for only after a 201. */
  protected @Nullable String location() {
    return null;
  }

  /** Null unless the request is one of a protocol on top of HTTP. */
  protected @Nullable Protocol protocol() {
    return null;
  }

  /** The status so far. */
  protected abstract int status();

  /** Whatever serves the request from now on is not what the client asked for. */
  protected void keepRoute() {}

  /** Whether the request goes on after the code that is now running has returned. */
  protected boolean goesOnLater() {
    return false;
  }

  /** Lets go of the server's objects, which it will use again. From now on it is not open. */
  protected abstract void close();

  /** Reads the forwarding headers now, for a server that may take them away. */
  protected final void keepClient() {
    client = requests.proxies.anyIsTrusted() ? readClient() : null;
  }

  protected final boolean isFromTrustedProxy() {
    return peer != null && requests.proxies.trusts(Address.ofNode(peer));
  }

  public final Findings findings() {
    return findings;
  }

  /** The stage of the work that is done for this request, also after its answer. */
  public final Stage asStage() {
    findings.expectLaterWork();
    return () -> Objects.requireNonNullElse(findings.answered(), this);
  }

  /** The actor for a user that the server knows. */
  public final Actor user(@Nullable String name, @Nullable String authType) {
    String auth =
        authType == null ? null : Texts.head(authType, MAX_WORD_CHARS).toLowerCase(Locale.ROOT);
    return name != null && isSecret(name)
        ? new Actor(
            AuthRecords.API_KEY, requests.values.id(name, Redaction.FINGERPRINT), auth, null)
        : new Actor(Actor.USER, requests.values.actorId(name), auth, null);
  }

  public final @Nullable Actor userOf(@Nullable Principal principal, @Nullable String authType) {
    return principal == null ? null : user(principal.getName(), authType);
  }

  @Override
  public final Context context() {
    return context(null);
  }

  @Override
  public final String correlationId() {
    if (correlationId == null) {
      correlationId = RequestIds.of(text("x-request-id"));
    }
    return correlationId;
  }

  @Override
  public final boolean hasScheme(String scheme) {
    return credentials().under(scheme) != null;
  }

  /** Some filters take a user's name from the token itself. */
  @Override
  public final boolean isSecret(String text) {
    return credentials().isSecret(text);
  }

  @Override
  public final RequestLogins logins() {
    return logins;
  }

  @Override
  public final @Nullable Attempt offered() {
    return credentials().offered();
  }

  @Override
  public final boolean hasSession() {
    return sessionId() != null;
  }

  @Override
  public final void conclude(Ending ending) {
    verdict.conclude(ending);
    if (ending.isDenied()) {
      keepRoute();
    }
  }

  @Override
  public final int statusSoFar() {
    try {
      return isOpen() ? status() : 0;
    } catch (RuntimeException e) {
      return 0; // another thread has just ended it
    }
  }

  @Override
  public final Ending endingOf(int status) {
    return Statuses.ending(status);
  }

  @Override
  public final boolean comesLater() {
    try {
      return isOpen() && goesOnLater();
    } catch (RuntimeException e) {
      return false; // as above
    }
  }

  @Override
  public final @Nullable Ending given() {
    return verdict.last();
  }

  @Override
  public final void whenGiven(Consumer<Ending> listener) {
    verdict.listen(listener);
  }

  /**
   * The application takes the request for one of this method, as after a login page or an override.
   */
  public final void treatAs(String other) {
    method = other;
    mutates |= HttpRequests.mutates(other);
  }

  @Override
  public final void noteActor() {
    noteActor(false);
  }

  /**
   * Notes who is acting, if this thread is serving the request and it may get a record.
   *
   * @param mayYetFail whether the status so far says nothing of the last one
   */
  public final void noteActor(boolean mayYetFail) {
    Contexts contexts = requests.contexts;
    if ((protocol() == null && !requests.areRecorded())
        || witnessed.actor() != null
        || contexts.request() != this
        || contexts.isAsking()) {
      return;
    }
    if (isSelected(mayYetFail || goesOnLater() ? 403 : status())) {
      Context now = contexts.current();
      witnessed = now.carried() ? witnessed : witnessed.within(now);
    }
  }

  /** The request has been answered. Only the first call counts. */
  public final void end(int status) {
    Ending ending = isOpen() ? verdict.end(status) : null;
    if (ending == null) {
      return;
    }
    try {
      endLogins(status);
      verdict.tell(ending);
      if (isSelected(status)) {
        // A server may have reset the request by now, so an earlier answer is not asked for again.
        if (witnessed.origin() == null) {
          noteActorAtEnd();
        }
        requests.record(
            protocol(), () -> contextAtEnd(status), pathValues(status), startNanos, ending);
      }
      if (findings.expectsLaterWork()) {
        findings.keep(new AnsweredRequest(this, credentials()));
      }
    } finally {
      close();
    }
  }

  private PathValues pathValues(int status) {
    try {
      return requests.pathValues
          ? PathValues.of(
              template(), path, status == 201 ? location() : null, requests.values, this::isSecret)
          : PathValues.NONE;
    } catch (RuntimeException | LinkageError e) {
      requests.report(e);
      return PathValues.NONE;
    }
  }

  private void endLogins(int status) {
    try {
      logins.end(() -> witnessed.actor() == null ? principal() : witnessed.actor(), status == 401);
    } catch (RuntimeException | LinkageError e) {
      requests.report(e);
    }
  }

  private boolean isSelected(int status) {
    Protocol protocol = protocol();
    return protocol != null
        ? protocol.isSelected()
        : requests.select(mutates, path, status == 429 || verdict.with(status).isDenied());
  }

  private void noteActorAtEnd() {
    try {
      if (requests.contexts.request() == this) {
        noteActor(true);
      } else {
        Actor principal = principal();
        witnessed = principal == null ? witnessed : witnessed.withActor(principal);
      }
    } catch (RuntimeException | LinkageError e) {
      requests.report(e);
    }
  }

  private Context contextAtEnd(int status) {
    Context own = context(status);
    Actor user = logins.user();
    return witnessed
        .within(user == null ? own : own.withActor(user))
        .withOrigin(requireNonNull(own.origin()));
  }

  private Context context(@Nullable Integer status) {
    Context known = read == null ? read() : read;
    read = known;
    String route = template();
    Object snapshot = Texts.name(route == null ? Paths.masked(path) : route);
    Integer sent = status == null || status == NO_STATUS ? null : status;
    Origin origin =
        requireNonNull(known.origin()).with(Texts.cut(method, MAX_WORD_CHARS), snapshot, sent);
    Protocol protocol = protocol();
    return known.withOrigin(protocol == null ? origin : protocol.describe(origin, status != null));
  }

  private @Nullable String template() {
    return findings.route() == null ? route() : findings.route();
  }

  private Context read() {
    Client from = client == null ? readClient() : client;
    String subject = from.certificateSubject();
    X509Certificate certificate = subject == null ? certificate() : null;
    String token = credentials().under(Credentials.BEARER);
    String secret = token == null ? sessionId() : token;
    Origin origin =
        new Origin(
            "http",
            "",
            null,
            null,
            Objects.toString(from.address(), null),
            requests.values.id(
                certificate == null ? subject : certificate.getSubjectX500Principal().getName(),
                null),
            secret == null ? null : Redactor.fingerprint(secret.getBytes(UTF_8)));
    String tenant = requests.tenantHeader == null ? null : text(requests.tenantHeader);
    Trace trace = Trace.ofTraceparent(text("traceparent"));
    return new Context(
        null, requests.values.id(tenant, null), correlationId(), origin, trace, false);
  }

  private Client readClient() {
    return requests.proxies.client(
        peer == null ? null : Address.ofNode(peer), name -> String.join(",", headers(name)));
  }

  private Credentials credentials() {
    if (credentials == null) {
      credentials = new Credentials(this, requests.credentialNames);
    }
    return credentials;
  }

  /** Null also where the header is blank. */
  private @Nullable String text(String name) {
    String text = header(name);
    return text == null || text.isBlank() ? null : text.strip();
  }
}
