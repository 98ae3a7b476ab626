package dev.auditknot.trail.read;

import java.time.DateTimeException;
import java.time.LocalDateTime;
import java.time.ZoneOffset;

/** Reads the format's times, and remembers the last minute. One thread owns an instance. */
final class TimestampParser {
  private static final String SHAPE = "0000-00-00T00:00:00.000Z";
  private static final int MINUTE_LENGTH = 16;

  // A string holds no NUL, so the first time never matches these.
  private long cachedMonth;
  private long cachedMinute;
  private long cachedMillis;

  long millis(byte[] bytes, int from, int length) throws MalformedTrailException {
    if (length != SHAPE.length()) {
      throw invalid();
    }
    long month = Words.at(bytes, from);
    long minute = Words.at(bytes, from + Long.BYTES);
    if (month != cachedMonth || minute != cachedMinute) {
      cachedMillis = startOfMinute(bytes, from);
      cachedMonth = month;
      cachedMinute = minute;
    }
    requireShape(bytes, from, MINUTE_LENGTH, SHAPE.length());
    int second = digits(bytes, from + 17, 2);
    if (second > 59) {
      throw invalid();
    }
    return cachedMillis + second * 1000L + digits(bytes, from + 20, 3);
  }

  private static long startOfMinute(byte[] bytes, int from) throws MalformedTrailException {
    requireShape(bytes, from, 0, MINUTE_LENGTH);
    try {
      LocalDateTime minute =
          LocalDateTime.of(
              digits(bytes, from, 4),
              digits(bytes, from + 5, 2),
              digits(bytes, from + 8, 2),
              digits(bytes, from + 11, 2),
              digits(bytes, from + 14, 2));
      return minute.toEpochSecond(ZoneOffset.UTC) * 1000;
    } catch (DateTimeException e) {
      throw invalid();
    }
  }

  private static void requireShape(byte[] bytes, int from, int first, int limit)
      throws MalformedTrailException {
    for (int i = first; i < limit; i++) {
      byte found = bytes[from + i];
      if (SHAPE.charAt(i) == '0' ? found < '0' || found > '9' : found != SHAPE.charAt(i)) {
        throw invalid();
      }
    }
  }

  private static int digits(byte[] bytes, int from, int count) {
    int value = 0;
    for (int i = 0; i < count; i++) {
      value = value * 10 + bytes[from + i] - '0';
    }
    return value;
  }

  private static MalformedTrailException invalid() {
    return MalformedTrailException.noRecord("ts is not a time like 2026-03-01T09:01:00.000Z");
  }
}
