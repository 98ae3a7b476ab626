package dev.auditknot.agent.config;

import java.time.Duration;
import java.util.Locale;

/** A duration, like {@code 250ms}. */
enum TimeSpan implements ValueType<Duration> {
  INTERVAL,

  /** How long evidence is kept, where six months must not be taken for six minutes. */
  AGE;

  private static final String ADVICE =
      "use a duration like 250ms or 15m; the units are ms, s, m, h, d, w and y";
  private static final long DAY_MILLIS = 24L * 60 * 60 * 1000;

  /** The longest year, so that a retention period never ends early. */
  private static final long YEAR_MILLIS = 366 * DAY_MILLIS;

  /** Twice this still fits a long of nanoseconds, so deadlines cannot overflow. */
  private static final long MAX_MILLIS = 100 * YEAR_MILLIS;

  @Override
  public Duration parse(String text) {
    Quantity quantity = Quantity.parse(text, ADVICE);
    if (this == AGE && quantity.unit().equals("M")) {
      throw new IllegalArgumentException(
          "M could mean months or minutes; use days, like 180d, or min for minutes");
    }
    double millis = quantity.number() == 0 ? 0 : quantity.number() * millisIn(quantity.unit());
    if (millis < 1) {
      throw new IllegalArgumentException("it must be at least 1ms");
    }
    if (millis > MAX_MILLIS) {
      throw new IllegalArgumentException("it must be at most 100y");
    }
    return Duration.ofMillis(Math.round(millis));
  }

  @Override
  public String canonical(Duration value) {
    return value.toMillis() + "ms";
  }

  @Override
  public String form() {
    return "duration";
  }

  private static long millisIn(String unit) {
    return switch (unit.toLowerCase(Locale.ROOT)) {
      case "ms" -> 1;
      case "s" -> 1000;
      case "m", "min" -> 60 * 1000;
      case "h" -> 60 * 60 * 1000;
      case "d" -> DAY_MILLIS;
      case "w" -> 7 * DAY_MILLIS;
      case "y" -> YEAR_MILLIS;
      default -> throw new IllegalArgumentException(ADVICE);
    };
  }
}
