package dev.auditknot.agent.frameworks.servlet;

import dev.auditknot.agent.frameworks.http.Paths;
import dev.auditknot.agent.index.FrameworkIndex;
import dev.auditknot.agent.index.FrameworkIndex.Kind;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.http.HttpServletMapping;
import jakarta.servlet.http.HttpServletRequest;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A request's route: the template that a framework has matched, else its servlet's pattern. */
final class Route {
  private static final List<String> ATTRIBUTES = FrameworkIndex.names(Kind.ROUTE_ATTRIBUTE);

  /** Servlet 3 has none. A race only finds that out twice. */
  private static boolean hasMappings = true;

  private String contextPath = "";
  private @Nullable String servletPattern;
  private @Nullable String template;

  /** Whether the servlet that the client asked for is running, and no other inside it. */
  private boolean matching;

  private boolean reachedServlet;

  /**
   * A forward or an error page overwrites the template, so only the first servlet counts.
   *
   * @return whether this is that servlet
   */
  boolean enterServlet(HttpServletRequest request) {
    if (reachedServlet || request.getDispatcherType() == DispatcherType.ERROR) {
      leaveServlet(request);
    } else {
      matching = true;
      // A container may give it as the client spelt it.
      contextPath = Objects.requireNonNullElse(request.getContextPath(), "");
      servletPattern = hasMappings ? patternOf(request) : null;
    }
    reachedServlet = true;
    return matching;
  }

  /** No servlet that has yet to be reached counts. */
  void keep() {
    reachedServlet = true;
  }

  void leaveServlet(HttpServletRequest request) {
    lookForTemplate(request);
    matching = false;
  }

  /** Null where nothing says more than the path does. */
  @Nullable String template(HttpServletRequest request) {
    lookForTemplate(request);
    String pattern = servletPattern == null ? "/" : servletPattern;
    if (template != null && !template.equals("/**")) {
      String prefix = pattern.endsWith("/*") ? pattern.substring(0, pattern.length() - 2) : "";
      return Paths.masked(contextPath) + prefix + (template.isEmpty() ? "/" : template);
    }
    return pattern.startsWith("/") && !pattern.equals("/") && !pattern.equals("/*")
        ? Paths.masked(contextPath) + pattern
        : null;
  }

  private void lookForTemplate(HttpServletRequest request) {
    for (int i = 0; matching && template == null && i < ATTRIBUTES.size(); i++) {
      template = request.getAttribute(ATTRIBUTES.get(i)) instanceof String found ? found : null;
    }
  }

  private static @Nullable String patternOf(HttpServletRequest request) {
    try {
      HttpServletMapping mapping = request.getHttpServletMapping();
      return mapping == null ? null : mapping.getPattern();
    } catch (NoSuchMethodError e) {
      hasMappings = false;
      return null;
    }
  }
}
