package dev.auditknot.agent.capture.call;

import org.jspecify.annotations.Nullable;

/**
 * The kinds of well-known exceptions. A switch, not a table: the first exception may well be a
 * stack overflow, and a static initialiser that fails then fails for good.
 */
final class BuiltInErrors {
  static final String PERMISSION_DENIED = "permission_denied";
  private static final String UNAUTHENTICATED = "unauthenticated";
  private static final String RATE_LIMITED = "rate_limited";
  private static final String TIMEOUT = "timeout";

  private BuiltInErrors() {}

  static boolean isDenial(String kind) {
    return kind.equals(PERMISSION_DENIED) || kind.equals(UNAUTHENTICATED);
  }

  static boolean isRetryable(String kind) {
    return kind.equals(RATE_LIMITED) || kind.equals(TIMEOUT);
  }

  /**
   * The kind of exactly this class, or null. A {@code jakarta} class counts as its {@code javax}
   * twin.
   */
  static @Nullable String kindOf(String className) {
    String name =
        className.startsWith("jakarta.")
            ? "javax." + className.substring("jakarta.".length())
            : className;
    String kind = ofRefusal(name);
    return kind == null ? ofFailure(name) : kind;
  }

  private static @Nullable String ofRefusal(String name) {
    return switch (name) {
      case "java.lang.SecurityException",
          "java.nio.file.AccessDeniedException",
          "javax.ws.rs.ForbiddenException",
          "javax.ejb.EJBAccessException",
          "org.springframework.security.access.AccessDeniedException",
          "org.springframework.dao.PermissionDeniedDataAccessException" ->
          PERMISSION_DENIED;
      case "javax.security.auth.login.LoginException",
          "java.sql.SQLInvalidAuthorizationSpecException",
          "javax.ws.rs.NotAuthorizedException",
          "javax.security.enterprise.AuthenticationException",
          "org.springframework.security.core.AuthenticationException" ->
          UNAUTHENTICATED;
      // The check could not be made, so nobody was refused.
      case "org.springframework.security.authentication.AuthenticationServiceException",
          "org.springframework.security.access.AuthorizationServiceException" ->
          "execution_failed";
      case "dev.auditknot.AuditUnavailableException" -> "audit_unavailable";
      default -> null;
    };
  }

  private static @Nullable String ofFailure(String name) {
    return switch (name) {
      case "java.lang.IllegalArgumentException",
          "java.time.format.DateTimeParseException",
          "javax.validation.ConstraintViolationException",
          "javax.ws.rs.BadRequestException",
          "org.springframework.beans.TypeMismatchException",
          "org.springframework.validation.BindException",
          "org.springframework.validation.method.MethodValidationException",
          "org.springframework.web.bind.ServletRequestBindingException",
          "org.springframework.web.server.ServerWebInputException",
          "org.springframework.http.converter.HttpMessageNotReadableException" ->
          "invalid_args";
      case "java.util.NoSuchElementException",
          "java.io.FileNotFoundException",
          "java.nio.file.NoSuchFileException",
          "javax.persistence.EntityNotFoundException",
          "javax.persistence.NoResultException",
          "javax.ws.rs.NotFoundException",
          "org.springframework.dao.EmptyResultDataAccessException",
          "org.springframework.orm.ObjectRetrievalFailureException" ->
          "not_found";
      case "org.springframework.web.client.HttpClientErrorException$TooManyRequests",
          "org.springframework.web.reactive.function.client.WebClientResponseException$TooManyRequests",
          "io.github.resilience4j.ratelimiter.RequestNotPermitted" ->
          RATE_LIMITED;
      case "java.util.concurrent.TimeoutException",
          "java.net.SocketTimeoutException",
          "java.net.http.HttpTimeoutException",
          "java.sql.SQLTimeoutException",
          "javax.persistence.QueryTimeoutException",
          "javax.persistence.LockTimeoutException",
          "org.springframework.dao.QueryTimeoutException",
          "org.springframework.transaction.TransactionTimedOutException",
          "kotlinx.coroutines.TimeoutCancellationException" ->
          TIMEOUT;
      case "java.util.concurrent.CancellationException",
          "java.lang.InterruptedException",
          "java.nio.channels.ClosedByInterruptException" ->
          "cancelled";
      default -> null;
    };
  }
}
