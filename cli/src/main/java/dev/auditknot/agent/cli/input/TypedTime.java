package dev.auditknot.agent.cli.input;

import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.Period;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.temporal.TemporalAmount;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads a time as people type it. With no offset it is UTC, as the records are. */
final class TypedTime {
  private static final String FORMS =
      "write it like 2026-03-01, 2026-03-01T09:30, '2026-03-01 09:30:15 +01:00', or 7d for"
          + " seven days ago";
  private static final Pattern CALENDAR =
      Pattern.compile(
          "(?i)(\\d{4})(?:[-/.](\\d\\d?)(?:[-/.](\\d\\d?)"
              + "(?:(?:t|\\s+)(\\d\\d?)(?::(\\d\\d)(?::(\\d\\d)(?:[.,](\\d{1,9}))?)?)?)?"
              + "\\s*(z|(?:utc|gmt)?[+-]\\d\\d?(?::?\\d\\d)?|utc|gmt|[a-z]+/[\\w/+-]+)?)?)?");
  private static final Pattern STEP = Pattern.compile("(\\d{1,9})\\s*([a-z]+)\\s*");
  private static final Pattern YEAR_LAST = Pattern.compile("\\d\\d?[-/.]\\d\\d?[-/.]\\d{2,4}\\b.*");

  private TypedTime() {}

  /** Throws IllegalArgumentException with the reason. */
  static Instant parse(String typed, Instant now) {
    String text = typed.strip();
    try {
      Matcher calendar = CALENDAR.matcher(text);
      if (calendar.matches()) {
        return calendar(calendar);
      } else if (YEAR_LAST.matcher(text).matches()) {
        throw new DateTimeException("day and month could be either way round");
      } else if (text.matches("\\d{8}")) {
        return parse(text.replaceFirst("(....)(..)", "$1-$2-"), now);
      }
      Instant today =
          now.atZone(ZoneOffset.UTC).toLocalDate().atStartOfDay().toInstant(ZoneOffset.UTC);
      return switch (text.toLowerCase(Locale.ROOT)) {
        case "now" -> now;
        case "today" -> today;
        case "yesterday" -> today.minus(Duration.ofDays(1));
        default -> ago(text, now);
      };
    } catch (DateTimeException | ArithmeticException e) {
      throw new IllegalArgumentException(
          "cannot read the time '" + typed + "': " + e.getMessage() + "; " + FORMS, e);
    }
  }

  private static Instant calendar(Matcher time) {
    LocalDate date = LocalDate.of(number(time, 1, 0), number(time, 2, 1), number(time, 3, 1));
    String fraction = Objects.requireNonNullElse(time.group(7), "") + "000000000";
    LocalTime clock =
        LocalTime.of(
            number(time, 4, 0),
            number(time, 5, 0),
            number(time, 6, 0),
            Integer.parseInt(fraction, 0, 9, 10));
    String zone = Objects.requireNonNullElse(time.group(8), "Z");
    if (!zone.contains("/")) {
      zone = zone.toUpperCase(Locale.ROOT).replaceFirst("([+-])(\\d:)", "$10$2");
    }
    return date.atTime(clock).atZone(ZoneId.of(zone)).toInstant();
  }

  private static int number(Matcher time, int group, int absent) {
    return time.group(group) == null ? absent : Integer.parseInt(time.group(group));
  }

  /** For example 7d, 1h30m or "2 weeks ago". */
  private static Instant ago(String text, Instant now) {
    if (text.matches(".*\\d\\s*M")) {
      throw new DateTimeException("M could be minutes (m) or months (mo)");
    }
    String steps = text.toLowerCase(Locale.ROOT).replaceAll("^-|\\s+ago$", "");
    Matcher step = STEP.matcher(steps);
    Instant time = now;
    do {
      if (!step.lookingAt()) {
        throw new DateTimeException("it is neither a date nor a span with a unit");
      }
      TemporalAmount amount = amount(Integer.parseInt(step.group(1)), step.group(2));
      time = time.atZone(ZoneOffset.UTC).minus(amount).toInstant();
      step.region(step.end(), steps.length());
    } while (step.regionStart() < steps.length());
    if (time.atZone(ZoneOffset.UTC).getYear() < 0) {
      throw new DateTimeException("it lies before the year 0");
    }
    return time;
  }

  private static TemporalAmount amount(int count, String unit) {
    return switch (unit) {
      case "ms" -> Duration.ofMillis(count);
      case "s", "sec", "secs", "second", "seconds" -> Duration.ofSeconds(count);
      case "m", "min", "mins", "minute", "minutes" -> Duration.ofMinutes(count);
      case "h", "hr", "hrs", "hour", "hours" -> Duration.ofHours(count);
      case "d", "day", "days" -> Period.ofDays(count);
      case "w", "week", "weeks" -> Period.ofWeeks(count);
      case "mo", "month", "months" -> Period.ofMonths(count);
      case "y", "year", "years" -> Period.ofYears(count);
      default ->
          throw new DateTimeException(
              "'" + unit + "' is no unit; the units are s, m, h, d, w, mo and y");
    };
  }
}
