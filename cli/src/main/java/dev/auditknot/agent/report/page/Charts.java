package dev.auditknot.agent.report.page;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Inline SVG. Nothing is told by colour alone, so a grey print loses nothing. */
final class Charts {
  private static final int WIDTH = 900;
  private static final int LEFT = 70;
  private static final int BARS_TOP = 10;
  private static final int BARS_HEIGHT = 90;
  private static final int TICKS = 6;
  private static final int LANE = 44;

  private final StringBuilder svg = new StringBuilder();

  private Charts() {}

  static String bars(String title, Trend trend) {
    Charts chart = new Charts();
    long top = roundUp(trend.max());
    int base = BARS_TOP + BARS_HEIGHT;
    for (int half = 0; half <= 2; half++) {
      double y = base - half * BARS_HEIGHT / 2.0;
      chart.line(LEFT, y, WIDTH, y);
      chart.text(LEFT - 6, y + 4, "end", Html.value(top / 2 * half));
    }
    int count = trend.counts().size();
    double slot = (double) (WIDTH - LEFT) / count;
    chart.columns(trend, LEFT, slot, base, (double) BARS_HEIGHT / top);
    for (int i = 0; i < count; i += (count + TICKS - 1) / TICKS) {
      Instant time = trend.from().plus(trend.step().multipliedBy(i));
      chart.tick(LEFT + i * slot, base, time, trend.step().toDays() == 0);
    }
    return chart.figure(title, base + 24);
  }

  /** Scaled to its own highest bar. */
  static String spark(Trend trend) {
    Charts chart = new Charts();
    chart.line(0, 16.5, 110, 16.5);
    chart.columns(trend, 0, 110.0 / trend.counts().size(), 16, 15.0 / Math.max(1, trend.max()));
    return "<svg width=\"110\" height=\"17\" role=\"img\" aria-label=\"Calls over time\">"
        + chart.svg
        + "</svg>";
  }

  static String timeline(Timeline timeline) {
    Charts chart = new Charts();
    long length = Math.max(1, timeline.toMillis() - timeline.fromMillis());
    double scale = (WIDTH - 2.0) / length;
    int y = 6;
    for (Map.Entry<String, List<Timeline.Span>> lane : timeline.absences().entrySet()) {
      chart.text(0, y + 14, "start", Html.bareText(lane.getKey()));
      chart.shade(Timeline.Shade.RUNNING, 1, y + 20, WIDTH - 2);
      for (Timeline.Span span : lane.getValue()) {
        double width = Math.max(3, (span.toMillis() - span.fromMillis()) * scale);
        double x = 1 + (span.fromMillis() - timeline.fromMillis()) * scale;
        chart.shade(span.shade(), Math.min(x, WIDTH - 1 - width), y + 20, width);
      }
      y += LANE;
    }
    long day = Duration.ofDays(1).toMillis();
    boolean days = length >= TICKS * day;
    long unit = days ? day : Duration.ofMinutes(1).toMillis();
    long step = (length / TICKS / unit + 1) * unit;
    long first = -Math.floorDiv(-timeline.fromMillis(), unit) * unit;
    for (long at = first; (at - timeline.fromMillis()) * scale < WIDTH - 120; at += step) {
      chart.tick(1 + (at - timeline.fromMillis()) * scale, y - 6, Instant.ofEpochMilli(at), !days);
    }
    int x = 1;
    for (Timeline.Shade shade : Timeline.Shade.values()) {
      chart.shade(shade, x, y + 26, 18);
      chart.text(x + 25, y + 39, "start", shade.label);
      x += 50 + 7 * shade.label.length();
    }
    return chart.figure("When each service's agent ran", y + 50);
  }

  /** An even number with one or two leading digits, so that half of it is round too. */
  private static long roundUp(long max) {
    long unit = 2;
    while (unit * 10 < max) {
      unit *= 10;
    }
    return (max + unit - 1) / unit * unit;
  }

  private void columns(Trend trend, double left, double slot, double base, double scale) {
    for (int i = 0; i < trend.counts().size(); i++) {
      long count = trend.counts().get(i);
      if (count > 0) {
        double height = Math.max(1, count * scale);
        rect("bar", left + i * slot, base - height, slot * 0.8, height);
      }
    }
  }

  private void tick(double x, double y, Instant time, boolean withMinute) {
    line(x, y, x, y + 18);
    String minute = withMinute ? " " + Times.second(time).substring(0, 5) : "";
    if (x < WIDTH - (withMinute ? 115 : 75)) {
      text(x + 4, y + 17, "start", Times.day(time) + minute);
    }
  }

  private void shade(Timeline.Shade shade, double x, double y, double width) {
    rect(shade.name().toLowerCase(Locale.ROOT), x, y, width, 18);
    if (shade == Timeline.Shade.UNKNOWN) {
      add("<path class=\"stripes\" d=\"M%.1f %.1fh%.1f\"/>", x, y + 9, width);
    }
  }

  private void rect(String style, double x, double y, double width, double height) {
    add(
        "<rect class=\"%s\" x=\"%.1f\" y=\"%.1f\" width=\"%.1f\" height=\"%.1f\"/>",
        style, x, y, width, height);
  }

  private void line(double x1, double y1, double x2, double y2) {
    add("<path class=\"rule\" d=\"M%.1f %.1fL%.1f %.1f\"/>", x1, y1, x2, y2);
  }

  private void text(double x, double y, String anchor, String html) {
    add("<text x=\"%.1f\" y=\"%.1f\" text-anchor=\"%s\">%s</text>", x, y, anchor, html);
  }

  @SuppressWarnings("AnnotateFormatMethod") // Error Prone's annotations are no dependency.
  private void add(String format, Object... values) {
    svg.append(String.format(Locale.ROOT, format, values));
  }

  private String figure(String title, int height) {
    String open = "<figure><svg role=\"img\" viewBox=\"0 0 " + WIDTH + " " + height + "\">";
    return open + Html.element("title", title) + svg + "</svg></figure>\n";
  }
}
