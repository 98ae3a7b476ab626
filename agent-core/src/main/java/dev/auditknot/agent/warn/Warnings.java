package dev.auditknot.agent.warn;

import dev.auditknot.trail.format.Controls;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.LongSupplier;

/** Warnings on standard error, one line each, never so many that they harm the application. */
public final class Warnings {
  private static final long REPEAT_NANOS = TimeUnit.MINUTES.toNanos(1);
  private static final int MAX_TOPICS = 1000;

  private final Consumer<String> lines;
  private final LongSupplier nanoTime;
  private final Map<String, Long> lastShownNanos = new ConcurrentHashMap<>();

  public Warnings(Consumer<String> lines, LongSupplier nanoTime) {
    this.lines = lines;
    this.nanoTime = nanoTime;
  }

  public static Warnings onStandardError() {
    return new Warnings(new StandardError(), System::nanoTime);
  }

  /** Shows the message unless it was shown before. */
  public void once(String message) {
    if (lastShownNanos.containsKey(message)) {
      return;
    }
    if (lastShownNanos.size() >= MAX_TOPICS) {
      limited("flood", "too many different warnings; this is one of many: " + message);
    } else if (lastShownNanos.putIfAbsent(message, 0L) == null) {
      show(message);
    }
  }

  /** Shows at most one message a minute for each topic. Topics are constants. */
  public void limited(String topic, String message) {
    long now = nanoTime.getAsLong();
    Long last = lastShownNanos.putIfAbsent(topic, now);
    if (last == null || (now - last >= REPEAT_NANOS && lastShownNanos.replace(topic, last, now))) {
      show(message);
    }
  }

  private void show(String message) {
    lines.accept("auditknot: " + Controls.visible(message));
  }
}
