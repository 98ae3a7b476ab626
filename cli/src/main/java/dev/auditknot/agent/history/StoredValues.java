package dev.auditknot.agent.history;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.format.DateTimeParseException;
import java.time.temporal.ChronoField;
import java.util.regex.Pattern;

/** A database rounds numbers and times to its column, and may give a time in another zone. */
final class StoredValues {
  private static final Pattern NUMBER =
      Pattern.compile("-?\\d{1,100}(\\.\\d{1,100})?([eE][-+]?\\d{1,3})?");
  private static final Pattern TIME =
      Pattern.compile("\"\\d{4}-\\d\\d-\\d\\d[T ]\\d\\d:\\d\\d.{0,60}\"");

  private StoredValues() {}

  /** Whether a value that was written, as JSON, may come back as the one that was read. */
  static boolean same(String written, String read) {
    if (written.equals(read)) {
      return true;
    } else if (NUMBER.matcher(written).matches() && NUMBER.matcher(read).matches()) {
      BigDecimal one = new BigDecimal(written);
      BigDecimal other = new BigDecimal(read);
      return one.compareTo(other) == 0
          || (other.scale() > 1
              && one.setScale(other.scale(), RoundingMode.HALF_UP).compareTo(other) == 0);
    } else if (TIME.matcher(written).matches() && TIME.matcher(read).matches()) {
      return sameTime(written, read);
    }
    return false;
  }

  private static boolean sameTime(String written, String read) {
    try {
      Instant found = time(read);
      int nanos = found.get(ChronoField.NANO_OF_SECOND);
      long unit = nanos == 0 ? 1_000_000_000 : nanos % 1_000_000 == 0 ? 1_000_000 : 1000;
      return Duration.between(time(written), found).abs().compareTo(Duration.ofNanos(unit)) < 0;
    } catch (DateTimeParseException e) {
      return false;
    }
  }

  private static Instant time(String json) {
    String text = json.substring(1, json.length() - 1).replace(' ', 'T');
    return text.matches(".{10}T[\\d:.]+")
        ? LocalDateTime.parse(text).toInstant(ZoneOffset.UTC)
        : ZonedDateTime.parse(text).toInstant();
  }
}
