package dev.auditknot.agent.frameworks.servlet;

import static java.util.Objects.requireNonNull;

import dev.auditknot.agent.context.Actor;
import dev.auditknot.agent.frameworks.http.HttpRequest;
import dev.auditknot.agent.frameworks.http.HttpRequests;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.security.Principal;
import java.security.cert.X509Certificate;
import java.util.Collections;
import java.util.Enumeration;
import java.util.List;
import java.util.Objects;
import java.util.function.IntSupplier;
import org.jspecify.annotations.Nullable;

/** One request in a Servlet container, through all its dispatches. */
public final class Exchange extends HttpRequest {

  private static final List<String> CERTIFICATES =
      List.of("jakarta.servlet.request.X509Certificate", "javax.servlet.request.X509Certificate");

  final Route route = new Route();

  /** The request as filters have wrapped it, while a servlet has it. */
  @Nullable HttpServletRequest wrapped;

  /** As the first servlet got it; null again once the request has ended. */
  @Nullable HttpServletResponse response;

  /** The container's. Both are null once the request has ended. */
  private @Nullable HttpServletRequest request;

  private @Nullable IntSupplier status;

  Exchange(
      HttpRequests requests,
      HttpServletRequest request,
      IntSupplier status,
      @Nullable String peer,
      long startNanos) {
    super(
        requests,
        Objects.requireNonNullElse(request.getMethod(), ""),
        Objects.requireNonNullElse(request.getRequestURI(), ""),
        peer,
        startNanos);
    this.request = request;
    this.status = status;
    keepClient();
    request.setAttribute(ATTRIBUTE, this);
  }

  /** Null where the request has none. */
  public static @Nullable Exchange of(ServletRequest request) {
    return request.getAttribute(ATTRIBUTE) instanceof Exchange known ? known : null;
  }

  /** The request has been answered, with the response's status. */
  public void end() {
    if (isOpen()) {
      end(status());
    }
  }

  @Override
  public boolean isOpen() {
    return request != null;
  }

  /** The container's user, or that of a filter which has wrapped the request. */
  @Override
  public @Nullable Actor principal() {
    Actor found = findings().user();
    if (found != null) {
      return found;
    }
    HttpServletRequest asked = wrapped == null ? request() : wrapped;
    Principal principal = asked.getUserPrincipal();
    return principal == null ? null : user(principal.getName(), asked.getAuthType());
  }

  @Override
  protected @Nullable String header(String name) {
    return request().getHeader(name);
  }

  @Override
  protected List<String> headers(String name) {
    Enumeration<String> lines = request().getHeaders(name);
    return lines == null ? List.of() : Collections.list(lines);
  }

  @Override
  protected List<String> headerNames() {
    Enumeration<String> names = request().getHeaderNames();
    return names == null ? List.of() : Collections.list(names);
  }

  @Override
  protected @Nullable String query() {
    return request().getQueryString();
  }

  @Override
  protected void keepRoute() {
    route.keep();
  }

  @Override
  protected @Nullable String sessionId() {
    return request().getRequestedSessionId();
  }

  @Override
  protected @Nullable X509Certificate certificate() {
    for (String name : request().isSecure() ? CERTIFICATES : List.<String>of()) {
      if (request().getAttribute(name) instanceof X509Certificate[] chain && chain.length > 0) {
        return chain[0];
      }
    }
    return null;
  }

  @Override
  protected @Nullable String route() {
    return route.template(request());
  }

  @Override
  protected @Nullable String location() {
    return response == null ? null : response.getHeader("Location");
  }

  /** A container may say 0 where nobody has set one, and send 200. */
  @Override
  protected int status() {
    int given = requireNonNull(status).getAsInt();
    return given > 0 ? given : 200;
  }

  @Override
  protected boolean goesOnLater() {
    return request().isAsyncStarted();
  }

  @Override
  protected void close() {
    request = null;
    status = null;
    response = null;
  }

  private HttpServletRequest request() {
    return requireNonNull(request);
  }
}
