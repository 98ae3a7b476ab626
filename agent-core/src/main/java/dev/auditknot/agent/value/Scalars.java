package dev.auditknot.agent.value;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.Date;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/**
 * The single values that are safe to read. Each is known by its exact class, since a subclass could
 * run the application's code in any method.
 */
final class Scalars {
  /** About 900 digits. JSON readers commonly refuse a number of over a thousand. */
  private static final int MAX_NUMBER_BITS = 3000;

  private Scalars() {}

  /** The value as a string, a boolean or an immutable number; null if its type is not known. */
  static @Nullable Object of(Object value) {
    Class<?> type = value.getClass();
    if (type == String.class || type == Boolean.class || isBoxedNumber(type)) {
      return value;
    } else if (value instanceof Enum<?> constant) {
      return constant.name();
    } else if (isBig(value)) {
      return bits(value) <= MAX_NUMBER_BITS ? value : null;
    }
    if (value instanceof Path path) {
      return type.getClassLoader() == null
              || type.getClassLoader() == ClassLoader.getPlatformClassLoader()
          ? path.toString()
          : null;
    }
    return isFromJdk(type) ? ofJdkType(value) : null;
  }

  /** What any kind of {@code Optional} holds, null if it is empty; any other value as it is. */
  static @Nullable Object unwrap(@Nullable Object value) {
    if (value instanceof Optional<?> optional) {
      return optional.orElse(null);
    } else if (value instanceof OptionalInt optional) {
      return optional.isPresent() ? optional.getAsInt() : null;
    } else if (value instanceof OptionalLong optional) {
      return optional.isPresent() ? optional.getAsLong() : null;
    } else if (value instanceof OptionalDouble optional) {
      return optional.isPresent() ? optional.getAsDouble() : null;
    }
    return value;
  }

  /**
   * Whether a value is a condition's literal; null if the two are of different kinds.
   *
   * @param literal null, a boolean, a {@code BigDecimal} or a string
   */
  static @Nullable Boolean equal(@Nullable Object value, @Nullable Object literal) {
    if (value == null || literal == null) {
      return value == null && literal == null;
    }
    Object scalar = of(value);
    if (scalar instanceof Number number && literal instanceof BigDecimal expected) {
      return !Double.isNaN(number.doubleValue())
          && !Double.isInfinite(number.doubleValue())
          && new BigDecimal(number.toString()).compareTo(expected) == 0;
    }
    if (scalar == null || scalar.getClass() != literal.getClass()) {
      return null;
    }
    return scalar.equals(literal);
  }

  static boolean isBig(Object value) {
    return value.getClass() == BigDecimal.class || value.getClass() == BigInteger.class;
  }

  static int bits(Object big) {
    return (big instanceof BigDecimal decimal ? decimal.unscaledValue() : (BigInteger) big)
        .bitLength();
  }

  static String typeName(Object value) {
    return Texts.head(value.getClass().getTypeName(), Texts.MAX_NAME_CHARS);
  }

  /** Only the JDK can define classes in these packages. */
  static boolean isFromJdk(Class<?> type) {
    return type.getName().startsWith("java.");
  }

  private static boolean isBoxedNumber(Class<?> type) {
    return type == Long.class
        || type == Integer.class
        || type == Double.class
        || type == Float.class
        || type == Short.class
        || type == Byte.class;
  }

  @SuppressWarnings("JavaUtilDate") // Applications still pass them.
  private static @Nullable Object ofJdkType(Object value) {
    return switch (value.getClass().getName()) {
      case "java.lang.Character",
          "java.lang.StringBuilder",
          "java.lang.StringBuffer",
          "java.util.UUID",
          "java.util.Currency",
          "java.util.Locale",
          "java.time.Instant",
          "java.time.LocalDate",
          "java.time.LocalTime",
          "java.time.LocalDateTime",
          "java.time.OffsetTime",
          "java.time.OffsetDateTime",
          "java.time.ZonedDateTime",
          "java.time.Duration",
          "java.time.Period",
          "java.time.Year",
          "java.time.YearMonth",
          "java.time.MonthDay",
          "java.time.ZoneOffset",
          "java.time.ZoneRegion",
          "java.sql.Date",
          "java.sql.Time",
          "java.io.File" ->
          value.toString();
      case "java.net.Inet4Address", "java.net.Inet6Address" ->
          ((InetAddress) value).getHostAddress();
      case "java.net.InetSocketAddress" -> ofSocket((InetSocketAddress) value);
      case "java.util.Date", "java.sql.Timestamp" -> ((Date) value).toInstant().toString();
      case "java.util.concurrent.atomic.AtomicInteger", "java.util.concurrent.atomic.AtomicLong" ->
          ((Number) value).longValue();
      case "java.util.concurrent.atomic.AtomicBoolean" -> ((AtomicBoolean) value).get();
      default -> null;
    };
  }

  /** Looks no name up. */
  private static String ofSocket(InetSocketAddress socket) {
    String host =
        socket.isUnresolved() ? socket.getHostString() : socket.getAddress().getHostAddress();
    return (host.indexOf(':') < 0 ? host : "[" + host + "]") + ":" + socket.getPort();
  }
}
