package dev.auditknot.trail.format;

import java.time.LocalDateTime;
import java.time.ZoneOffset;

/** Writes times as the format has them: UTC, to the millisecond. One thread owns an instance. */
public final class Timestamps {
  private long cachedSecond = Long.MIN_VALUE;
  private byte[] cachedPrefix = {};

  /** For example {@code 2026-03-01T09:01:00.000Z}. */
  public static String format(long epochMillis) {
    JsonBuffer text = new JsonBuffer(24);
    new Timestamps().append(epochMillis, text);
    return text.toString();
  }

  /** Appends the time without quotes. */
  public void append(long epochMillis, JsonBuffer out) {
    long second = Math.floorDiv(epochMillis, 1000);
    if (second != cachedSecond) {
      LocalDateTime time = LocalDateTime.ofEpochSecond(second, 0, ZoneOffset.UTC);
      JsonBuffer prefix = new JsonBuffer(20);
      prefix.digits(time.getYear(), 4).ascii('-').digits(time.getMonthValue(), 2).ascii('-');
      prefix.digits(time.getDayOfMonth(), 2).ascii('T').digits(time.getHour(), 2).ascii(':');
      prefix.digits(time.getMinute(), 2).ascii(':').digits(time.getSecond(), 2).ascii('.');
      cachedPrefix = prefix.toByteArray();
      cachedSecond = second;
    }
    out.raw(cachedPrefix).digits(Math.floorMod(epochMillis, 1000), 3).ascii('Z');
  }
}
