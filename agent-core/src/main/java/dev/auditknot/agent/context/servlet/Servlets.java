package dev.auditknot.agent.context.servlet;

import dev.auditknot.agent.context.hook.Accessor;
import java.util.ArrayList;
import java.util.Enumeration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The Servlet API by its methods' names, which {@code jakarta} and {@code javax} share. */
final class Servlets {
  static final Accessor METHOD = new Accessor("getMethod");
  static final Accessor URI = new Accessor("getRequestURI");
  static final Accessor CONTEXT_PATH = new Accessor("getContextPath");
  static final Accessor MAPPING = new Accessor("getHttpServletMapping");
  static final Accessor PATTERN = new Accessor("getPattern");
  static final Accessor REMOTE_ADDRESS = new Accessor("getRemoteAddr");
  static final Accessor IS_SECURE = new Accessor("isSecure");
  static final Accessor SESSION_ID = new Accessor("getRequestedSessionId");
  static final Accessor PRINCIPAL = new Accessor("getUserPrincipal");
  static final Accessor AUTH_TYPE = new Accessor("getAuthType");
  static final Accessor IS_ASYNC_STARTED = new Accessor("isAsyncStarted");
  static final Accessor ATTRIBUTE = new Accessor("getAttribute", String.class);
  static final Accessor SET_ATTRIBUTE = new Accessor("setAttribute", String.class, Object.class);

  private static final Accessor HEADER = new Accessor("getHeader", String.class);
  private static final Accessor HEADERS = new Accessor("getHeaders", String.class);
  private static final Accessor DISPATCHER_TYPE = new Accessor("getDispatcherType");
  private static final Accessor STATUS = new Accessor("getStatus");

  private Servlets() {}

  /** Null also where it is blank. */
  static @Nullable String header(@Nullable Object request, String name) {
    return HEADER.on(request, name) instanceof String text && !text.isBlank() ? text.strip() : null;
  }

  /** All lines of the header, joined by commas. */
  static String headers(Object request, String name) {
    List<String> lines = new ArrayList<>();
    if (HEADERS.on(request, name) instanceof Enumeration<?> values) {
      values.asIterator().forEachRemaining(value -> lines.add(String.valueOf(value)));
    }
    return String.join(",", lines);
  }

  static boolean isErrorDispatch(@Nullable Object request) {
    return DISPATCHER_TYPE.on(request) instanceof Enum<?> type && type.name().equals("ERROR");
  }

  /** Jetty says 0 where nobody has set one, and sends 200. */
  static int status(@Nullable Object response) {
    return STATUS.on(response) instanceof Integer status && status > 0 ? status : 200;
  }
}
