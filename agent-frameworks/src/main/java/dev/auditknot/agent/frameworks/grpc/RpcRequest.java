package dev.auditknot.agent.frameworks.grpc;

import dev.auditknot.agent.context.Actor;
import dev.auditknot.agent.context.Origin;
import dev.auditknot.agent.event.Ending;
import dev.auditknot.agent.event.Template;
import dev.auditknot.agent.frameworks.http.HttpRequest;
import dev.auditknot.agent.frameworks.http.HttpRequests;
import dev.auditknot.agent.frameworks.http.Protocol;
import dev.auditknot.agent.value.Texts;
import io.grpc.Grpc;
import io.grpc.Metadata;
import io.grpc.ServerCall;
import io.grpc.Status;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.net.ssl.SSLSession;
import org.jspecify.annotations.Nullable;

/** One call. Its metadata are its headers, so the options for those mean what they do in HTTP. */
final class RpcRequest extends HttpRequest implements Protocol {
  /** Making a key takes longer than finding its header. */
  private static final Map<String, Metadata.Key<String>> USUAL_KEYS =
      Stream.of("authorization", "traceparent", "x-request-id", "x-forwarded-for", "forwarded")
          .collect(Collectors.toMap(name -> name, RpcRequest::newKey));

  private final Template template;
  private final String method;
  private final boolean selected;
  private final @Nullable SSLSession tls;

  /** A copy, since the application may change its own on any thread. */
  private final Metadata metadata = new Metadata();

  private volatile Status.@Nullable Code code;
  private volatile boolean open = true;

  RpcRequest(
      HttpRequests requests,
      Template template,
      ServerCall<?, ?> call,
      Metadata given,
      boolean selected) {
    super(
        requests,
        "POST",
        "",
        HttpRequests.addressOf(call.getAttributes().get(Grpc.TRANSPORT_ATTR_REMOTE_ADDR)),
        System.nanoTime());
    this.template = template;
    this.selected = selected;
    method = call.getMethodDescriptor().getFullMethodName();
    tls = call.getAttributes().get(Grpc.TRANSPORT_ATTR_SSL_SESSION);
    metadata.merge(given);
    correlationId();
  }

  /** Only the first status counts. */
  void end(Status.Code last) {
    synchronized (this) {
      if (code != null) {
        return;
      }
      code = last;
    }
    if (last == Status.Code.CANCELLED) {
      conclude(Ending.CANCELLED);
    }
    end(httpStatus(last));
  }

  @Override
  public Template template() {
    return template;
  }

  @Override
  public boolean isSelected() {
    return selected;
  }

  @Override
  public Origin describe(Origin http, boolean answered) {
    Status.Code last = answered ? code : null;
    return new Origin(
        "rpc",
        Texts.name(method),
        null,
        last == null ? null : last.name(),
        http.remoteAddress(),
        http.certificateSubject(),
        http.session());
  }

  @Override
  public boolean isOpen() {
    return open;
  }

  /** A proxy's own certificate names no user. */
  @Override
  public @Nullable Actor principal() {
    X509Certificate peer = certificate();
    return peer == null || isFromTrustedProxy()
        ? null
        : user(peer.getSubjectX500Principal().getName(), "client_cert");
  }

  @Override
  protected Protocol protocol() {
    return this;
  }

  @Override
  protected List<String> headers(String name) {
    Iterable<String> given;
    try {
      given = metadata.getAll(keyOf(name));
    } catch (IllegalArgumentException e) {
      return List.of(); // it is binary, or no name that gRPC lets an application read
    }
    if (given == null) {
      return List.of();
    }
    List<String> lines = new ArrayList<>(1);
    given.forEach(lines::add);
    return lines;
  }

  @Override
  protected List<String> headerNames() {
    return List.copyOf(metadata.keys());
  }

  @Override
  protected @Nullable String query() {
    return null;
  }

  @Override
  protected @Nullable String sessionId() {
    return null;
  }

  @Override
  protected @Nullable X509Certificate certificate() {
    return HttpRequests.certificateOf(tls);
  }

  @Override
  protected @Nullable String route() {
    return "";
  }

  /** Always a success: the call's status goes only to the method that takes its observer. */
  @Override
  protected int status() {
    return 200;
  }

  @Override
  protected void close() {
    open = false;
  }

  /** The HTTP status that has the same outcome. */
  private static int httpStatus(Status.Code code) {
    return switch (code) {
      case OK -> 200;
      case CANCELLED -> NO_STATUS;
      case INVALID_ARGUMENT, OUT_OF_RANGE -> 400;
      case UNAUTHENTICATED -> 401;
      case PERMISSION_DENIED -> 403;
      case NOT_FOUND -> 404;
      case RESOURCE_EXHAUSTED -> 429;
      case DEADLINE_EXCEEDED -> 504;
      default -> 500;
    };
  }

  private static Metadata.Key<String> keyOf(String name) {
    Metadata.Key<String> usual = USUAL_KEYS.get(name);
    return usual == null ? newKey(name) : usual;
  }

  private static Metadata.Key<String> newKey(String name) {
    return Metadata.Key.of(name, Metadata.ASCII_STRING_MARSHALLER);
  }
}
