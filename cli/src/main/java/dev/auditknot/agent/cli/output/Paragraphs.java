package dev.auditknot.agent.cli.output;

import dev.auditknot.agent.history.Hole;
import dev.auditknot.trail.format.Controls;
import dev.auditknot.trail.format.Timestamps;

/** Lines for a person to read. No value is cut, and controls show as escapes. */
final class Paragraphs {
  private static final int WIDTH = 80;

  private final ResultLines lines;

  Paragraphs(ResultLines lines) {
    this.lines = lines;
  }

  static String time(long millis) {
    return Timestamps.format(millis).substring(0, 19).replace('T', ' ');
  }

  void line(String text) {
    lines.text(Controls.visible(text));
  }

  void field(String name, int width, String value) {
    line("    " + padded(name, width) + "  " + value);
  }

  static String padded(String text, int width) {
    return text + " ".repeat(Math.max(0, width - TextWidth.of(text)));
  }

  void hole(Hole hole) {
    String from = time(hole.fromMillis());
    String to = time(hole.toMillis());
    line(from + " UTC  HOLE" + (to.equals(from) ? "" : " until " + to));
    wrapped("    ", hole.text());
  }

  void wrapped(String indent, String text) {
    StringBuilder line = new StringBuilder();
    for (String word : text.split(" ", -1)) {
      if (!line.isEmpty() && indent.length() + line.length() + word.length() >= WIDTH) {
        line(indent + line);
        line.setLength(0);
      }
      line.append(line.isEmpty() ? "" : " ").append(word);
    }
    line(indent + line);
  }
}
