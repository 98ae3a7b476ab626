package dev.auditknot.agent.capture;

import dev.auditknot.agent.index.FrameworkIndex;
import dev.auditknot.agent.index.FrameworkIndex.Kind;
import org.jspecify.annotations.Nullable;

/**
 * The kinds of well-known exceptions. The JDK's are a switch, not a table: the first exception may
 * well be a stack overflow, and a static initialiser that fails then fails for good.
 */
final class BuiltInErrors {
  static final String PERMISSION_DENIED = "permission_denied";
  private static final String UNAUTHENTICATED = "unauthenticated";
  private static final String TIMEOUT = "timeout";

  private BuiltInErrors() {}

  static boolean isDenial(String kind) {
    return kind.equals(PERMISSION_DENIED) || kind.equals(UNAUTHENTICATED);
  }

  static boolean isRetryable(String kind) {
    return kind.equals("rate_limited") || kind.equals(TIMEOUT);
  }

  /** The kind of exactly this class, or null. */
  static @Nullable String kindOf(String className) {
    return switch (className) {
      case "java.lang.SecurityException", "java.nio.file.AccessDeniedException" ->
          PERMISSION_DENIED;
      case "javax.security.auth.login.LoginException",
          "java.sql.SQLInvalidAuthorizationSpecException" ->
          UNAUTHENTICATED;
      case "dev.auditknot.AuditUnavailableException" -> "audit_unavailable";
      case "java.lang.IllegalArgumentException", "java.time.format.DateTimeParseException" ->
          "invalid_args";
      case "java.util.NoSuchElementException",
          "java.io.FileNotFoundException",
          "java.nio.file.NoSuchFileException" ->
          "not_found";
      case "java.util.concurrent.TimeoutException",
          "java.net.SocketTimeoutException",
          "java.net.http.HttpTimeoutException",
          "java.sql.SQLTimeoutException" ->
          TIMEOUT;
      case "java.util.concurrent.CancellationException",
          "java.lang.InterruptedException",
          "java.nio.channels.ClosedByInterruptException" ->
          "cancelled";
      default -> FrameworkIndex.value(Kind.ERROR, className);
    };
  }
}
