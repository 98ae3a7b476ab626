package dev.auditknot.agent.context.servlet;

import dev.auditknot.agent.capture.value.Texts;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A request's route: Spring MVC's template, else its servlet's pattern, else the masked path. */
final class Route {
  private static final String SPRING_TEMPLATE =
      "org.springframework.web.servlet.HandlerMapping.bestMatchingPattern";

  final String path;
  private String contextPath = "";
  private @Nullable String servletPattern;
  private @Nullable String template;

  /** Whether the servlet that the client asked for is running, and no other inside it. */
  private boolean matching;

  private boolean reachedServlet;

  Route(String path) {
    this.path = path;
  }

  /** A forward or an error page overwrites the template, so only the first servlet counts. */
  void enterServlet(Object request) {
    if (reachedServlet || Servlets.isErrorDispatch(request)) {
      leaveServlet(request);
    } else {
      matching = true;
      // Tomcat gives it as the client spelt it.
      contextPath = Objects.requireNonNullElse(Servlets.CONTEXT_PATH.text(request), "");
      servletPattern = Servlets.PATTERN.text(Servlets.MAPPING.on(request));
    }
    reachedServlet = true;
  }

  void leaveServlet(Object request) {
    lookForTemplate(request);
    matching = false;
  }

  /** A snapshot. */
  Object text(@Nullable Object request) {
    lookForTemplate(request);
    String pattern = servletPattern == null ? "/" : servletPattern;
    String route;
    if (template != null && !template.equals("/**")) {
      String prefix = pattern.endsWith("/*") ? pattern.substring(0, pattern.length() - 2) : "";
      route = Paths.masked(contextPath) + prefix + (template.isEmpty() ? "/" : template);
    } else if (pattern.startsWith("/") && !pattern.equals("/") && !pattern.equals("/*")) {
      route = Paths.masked(contextPath) + pattern;
    } else {
      route = Paths.masked(path);
    }
    return Texts.name(route);
  }

  private void lookForTemplate(@Nullable Object request) {
    if (matching
        && template == null
        && Servlets.ATTRIBUTE.on(request, SPRING_TEMPLATE) instanceof String found) {
      template = found;
    }
  }
}
