package dev.auditknot.agent.view;

import dev.auditknot.trail.format.Controls;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Locale;

/** How values, numbers and times are written on the page. The templates escape the markup. */
final class Text {
  private static final int MAX_CHARS = 2000;
  private static final DateTimeFormatter DAY =
      DateTimeFormatter.ofPattern("d MMM uuuu", Locale.ENGLISH).withZone(ZoneOffset.UTC);
  private static final DateTimeFormatter CLOCK =
      DateTimeFormatter.ofPattern("HH:mm:ss", Locale.ENGLISH).withZone(ZoneOffset.UTC);

  private Text() {}

  /** Bounded, and with controls spelt out, so that none can reverse the text next to it. */
  static String of(String text) {
    return of(text, MAX_CHARS);
  }

  static String of(String text, int maxChars) {
    if (text.length() <= maxChars) {
      return Controls.visible(text);
    }
    int end = Character.isHighSurrogate(text.charAt(maxChars - 1)) ? maxChars - 1 : maxChars;
    return Controls.visible(text.substring(0, end)) + "… [shortened]";
  }

  static String number(long number) {
    return String.format(Locale.ROOT, "%,d", number);
  }

  static String day(long millis) {
    return DAY.format(Instant.ofEpochMilli(millis));
  }

  static String clock(long millis) {
    return CLOCK.format(Instant.ofEpochMilli(millis));
  }

  static String time(long millis) {
    return day(millis) + ", " + clock(millis);
  }

  static String span(long fromMillis, long toMillis) {
    String to = day(fromMillis).equals(day(toMillis)) ? clock(toMillis) : time(toMillis);
    return time(fromMillis) + (to.equals(clock(fromMillis)) ? "" : " to " + to) + " UTC";
  }

  /** For example "3 h 20 min". */
  static String length(long millis) {
    Duration length = Duration.ofMillis(millis);
    if (length.toDays() > 0) {
      return length.toDays() + " d " + length.toHoursPart() + " h";
    } else if (length.toHours() > 0) {
      return length.toHours() + " h " + length.toMinutesPart() + " min";
    }
    return length.toMinutes() > 0
        ? length.toMinutes() + " min"
        : Math.max(1, length.toSeconds()) + " s";
  }
}
