package dev.auditknot.agent.cli.output;

import dev.auditknot.trail.format.Controls;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * Lines rows up within a width. The first rows decide the columns, so any number can follow. The
 * last column gets what the others leave.
 */
final class Table {
  private static final int SAMPLE_ROWS = 200;
  private static final String GAP = "  ";

  /** No column is cut to less than this. */
  private static final int NARROWEST = 8;

  /** A longer cell pushes the rest of its own row aside, and no other. */
  private static final int WIDEST = 48;

  private final int width;
  private final Consumer<String> out;
  private final List<List<String>> sample = new ArrayList<>();
  private int[] columns = {};
  private boolean tight;

  Table(List<String> headings, int width, Consumer<String> out) {
    this.width = width;
    this.out = out;
    sample.add(headings);
  }

  void add(List<String> cells) {
    sample.add(cells.stream().map(cell -> TextWidth.cut(Controls.visible(cell), width)).toList());
    if (columns.length > 0 || sample.size() > SAMPLE_ROWS) {
      flush();
    }
  }

  /** Prints the rows that wait. Headings alone are not printed. */
  void flush() {
    if (columns.length == 0) {
      if (sample.size() == 1) {
        return;
      }
      measure();
    }
    sample.forEach(row -> out.accept(line(row)));
    sample.clear();
  }

  private void measure() {
    columns = new int[sample.get(0).size() - 1];
    for (List<String> row : sample) {
      for (int i = 0; i < columns.length; i++) {
        columns[i] = Math.min(WIDEST, Math.max(columns[i], TextWidth.of(row.get(i))));
      }
    }
    // The first column is a time or a count, which is useless if cut.
    int room = width - columns.length * GAP.length() - NARROWEST;
    for (int most = WIDEST; most >= NARROWEST && IntStream.of(columns).sum() > room; most--) {
      tight = true;
      for (int i = 1; i < columns.length; i++) {
        columns[i] = Math.min(columns[i], most);
      }
    }
  }

  private String line(List<String> row) {
    StringBuilder line = new StringBuilder();
    for (int i = 0; i < columns.length; i++) {
      int most = width == Integer.MAX_VALUE ? width : tight ? columns[i] : WIDEST;
      String cell = TextWidth.cut(row.get(i), most);
      line.append(cell)
          .append(" ".repeat(Math.max(0, columns[i] - TextWidth.of(cell))))
          .append(GAP);
    }
    return TextWidth.cut(line.append(row.get(columns.length)).toString().stripTrailing(), width);
  }
}
