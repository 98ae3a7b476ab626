package dev.auditknot.agent.report.page;

import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Locale;

/** Times for people, always in UTC. */
final class Times {
  private static final DateTimeFormatter SECOND =
      DateTimeFormatter.ofPattern("HH:mm:ss", Locale.ROOT).withZone(ZoneOffset.UTC);

  private Times() {}

  static String day(Instant time) {
    return LocalDate.ofInstant(time, ZoneOffset.UTC).toString();
  }

  static String second(Instant time) {
    return SECOND.format(time);
  }

  /** The two largest units, such as "3 h 20 min". */
  static String length(Duration time) {
    if (time.toDays() > 0) {
      return time.toDays() + " d " + time.toHoursPart() + " h";
    } else if (time.toHours() > 0) {
      return time.toHours() + " h " + time.toMinutesPart() + " min";
    } else if (time.toMinutes() > 0) {
      return time.toMinutes() + " min " + time.toSecondsPart() + " s";
    }
    return time.toSeconds() > 0 || time.isZero()
        ? time.toSeconds() + " s"
        : time.toMillis() + " ms";
  }

  /** What follows "per", such as "day" or "6 hours". */
  static String step(Duration step) {
    if (step.toDays() >= 7) {
      return units(step.toDays() / 7, "week");
    } else if (step.toDays() > 0) {
      return units(step.toDays(), "day");
    }
    return step.toHours() > 0 ? units(step.toHours(), "hour") : units(step.toMinutes(), "minute");
  }

  private static String units(long count, String unit) {
    return count == 1 ? unit : count + " " + unit + "s";
  }
}
