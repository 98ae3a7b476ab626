package dev.auditknot.benchmarks.harness;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** Lays rows out as Markdown that also reads well on a terminal. */
public final class Table {
  private Table() {}

  public static String of(List<Row> rows) {
    List<List<String>> lines = new ArrayList<>(List.of(Row.HEADINGS));
    rows.forEach(row -> lines.add(row.cells()));
    List<String> rules =
        IntStream.range(0, Row.HEADINGS.size())
            .map(
                column ->
                    lines.stream().mapToInt(line -> line.get(column).length()).max().orElse(0))
            .mapToObj("-"::repeat)
            .toList();
    lines.add(1, rules);

    StringBuilder table = new StringBuilder();
    for (List<String> line : lines) {
      for (int column = 0; column < line.size(); column++) {
        String cell = line.get(column);
        table
            .append("| ")
            .append(cell)
            .append(" ".repeat(rules.get(column).length() - cell.length() + 1));
      }
      table.append("|\n");
    }
    return table.toString();
  }
}
