package dev.auditknot.agent.context;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The classes of frameworks that matter, by internal name. Every class that loads is looked up
 * here, so these are switches: they need no table, and no class before the first match.
 */
public final class Catalog {
  private static final String JETTY = "org/eclipse/jetty/";
  private static final String SECURITY = "org/springframework/security/";

  /** A class whose static methods the agent asks. */
  public enum Source {
    SECURITY_CONTEXT,
    AGENT_SPAN,
    SPAN,
    SPAN_STORAGE,
    SLF4J_MDC,
    LOG4J_MDC
  }

  private Catalog() {}

  public static @Nullable Source source(String name) {
    return switch (name) {
      case SECURITY + "core/context/SecurityContextHolder" -> Source.SECURITY_CONTEXT;
      case "io/opentelemetry/javaagent/shaded/io/opentelemetry/api/trace/Span" -> Source.AGENT_SPAN;
      case "io/opentelemetry/api/trace/Span" -> Source.SPAN;
      case "io/opentelemetry/context/LazyStorage" -> Source.SPAN_STORAGE;
      case "org/slf4j/MDC" -> Source.SLF4J_MDC;
      case "org/apache/logging/log4j/ThreadContext" -> Source.LOG4J_MDC;
      default -> null;
    };
  }

  /** The class's points, each by the beginning of its method's name and descriptor. */
  public static Map<String, Point> points(String name, boolean withSecurityEvents) {
    if (name.startsWith(JETTY)) {
      return inJetty(name.substring(name.lastIndexOf('/') + 1));
    } else if (name.startsWith(SECURITY)) {
      return inSecurity(name.substring(SECURITY.length()), withSecurityEvents);
    }
    return switch (name) {
      case "jakarta/servlet/http/HttpServlet" ->
          Map.of("service(Ljakarta/servlet/ServletRequest;", Point.SERVLET);
      case "javax/servlet/http/HttpServlet" ->
          Map.of("service(Ljavax/servlet/ServletRequest;", Point.SERVLET);
      case "org/apache/catalina/core/StandardHostValve",
          "org/apache/catalina/valves/RemoteIpValve" ->
          Map.of("invoke(", Point.TOMCAT_VALVE);
      case "org/apache/catalina/connector/Request" -> Map.of("recycle()", Point.TOMCAT_RECYCLE);
      case "org/apache/catalina/core/AsyncContextImpl",
          "io/undertow/servlet/spec/AsyncContextImpl" ->
          Map.of("start(Ljava/lang/Runnable;)", Point.ASYNC_START);
      case "io/undertow/servlet/handlers/FilterHandler$FilterChainImpl" ->
          Map.of("doFilter(", Point.FILTER);
      case "org/springframework/web/context/request/async/CallableInterceptorChain" ->
          Map.of(
              "applyBeforeConcurrentHandling(", Point.CALLABLE_SUBMIT,
              "applyPreProcess(", Point.CALLABLE_BEFORE,
              "applyPostProcess(", Point.CALLABLE_AFTER);
      case "org/springframework/transaction/support/AbstractPlatformTransactionManager" ->
          Map.of(
              "getTransaction(", Point.TRANSACTION_BEGIN,
              "triggerAfterCommit(", Point.TRANSACTION_COMMIT,
              "triggerAfterCompletion(", Point.TRANSACTION_COMPLETE);
      case "org/springframework/transaction/support/AbstractTransactionStatus" ->
          Map.of(
              "createSavepoint(", Point.SAVEPOINT,
              "createAndHoldSavepoint(", Point.SAVEPOINT,
              "rollbackToSavepoint(", Point.SAVEPOINT_ROLLBACK,
              "rollbackToHeldSavepoint(", Point.SAVEPOINT_ROLLBACK);
      default -> Map.of();
    };
  }

  /** Jetty has these in a package for each edition of Jakarta EE. */
  private static Map<String, Point> inJetty(String simpleName) {
    return switch (simpleName) {
      case "ServletChannel" ->
          Map.of(
              "handle()", Point.JETTY_HANDLE,
              "onCompleted()", Point.JETTY_COMPLETE,
              "recycle(", Point.JETTY_COMPLETE);
      case "HttpChannel" ->
          Map.of("handle()", Point.JETTY_HANDLE, "onCompleted()", Point.JETTY_COMPLETE);
      case "AsyncContextState" -> Map.of("start(Ljava/lang/Runnable;)", Point.ASYNC_START);
      default -> Map.of();
    };
  }

  private static Map<String, Point> inSecurity(String name, boolean withEvents) {
    return switch (name) {
      case "web/FilterChainProxy" -> Map.of("doFilter(", Point.FILTER);
      case "core/context/ThreadLocalSecurityContextHolderStrategy",
          "core/context/InheritableThreadLocalSecurityContextHolderStrategy" ->
          Map.of("clearContext()", Point.SECURITY_CLEAR);
      default -> withEvents ? securityEvents(name) : Map.of();
    };
  }

  private static Map<String, Point> securityEvents(String name) {
    return switch (name) {
      case "authentication/ProviderManager" -> Map.of("authenticate(", Point.LOGIN);
      case "web/authentication/logout/SecurityContextLogoutHandler" ->
          Map.of("logout(", Point.LOGOUT);
      case "web/access/ExceptionTranslationFilter" ->
          Map.of("handleAccessDeniedException(", Point.DENIED_REQUEST);
      case "web/access/AccessDeniedHandlerImpl" -> Map.of("handle(", Point.DENIED_REQUEST);
      case "authorization/method/ThrowingMethodAuthorizationDeniedHandler" ->
          Map.of("handleDeniedInvocation", Point.DENIED_METHOD);
      default -> Map.of();
    };
  }
}
