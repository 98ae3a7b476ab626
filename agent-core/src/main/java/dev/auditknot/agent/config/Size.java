package dev.auditknot.agent.config;

import java.util.Locale;

/** A number of bytes, like {@code 64MB}. Units are powers of 1024, however they are spelt. */
record Size(int minKilobytes) implements ValueType<Long> {
  private static final String ADVICE = "use a size like 64MB; the units are B, KB, MB, GB and TB";
  private static final long MAX_BYTES = 1024L << 40;

  Size() {
    this(64);
  }

  @Override
  public Long parse(String text) {
    Quantity quantity = Quantity.parse(text, ADVICE);
    double bytes = quantity.number() * bytesIn(quantity.unit());
    if (bytes < minKilobytes * 1024L) {
      throw new IllegalArgumentException("it must be at least " + minKilobytes + "KB");
    }
    if (bytes > MAX_BYTES) {
      throw new IllegalArgumentException("it must be at most 1024TB");
    }
    return Math.round(bytes);
  }

  @Override
  public String form() {
    return "size";
  }

  private static long bytesIn(String unit) {
    return switch (unit.toLowerCase(Locale.ROOT)) {
      case "", "b" -> 1;
      case "k", "kb", "kib" -> 1L << 10;
      case "m", "mb", "mib" -> 1L << 20;
      case "g", "gb", "gib" -> 1L << 30;
      case "t", "tb", "tib" -> 1L << 40;
      default -> throw new IllegalArgumentException(ADVICE);
    };
  }
}
