package dev.auditknot.agent.cli.output;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Test;

class TableTest {
  private final List<String> lines = new ArrayList<>();

  @Test
  void wideCharactersAndControlsKeepTheColumns() {
    print(40, List.of(List.of("1", "山田", "x"), List.of("2", "a\nb", "y")));

    assertThat(lines).containsExactly("N  WHO   REST", "1  山田  x", "2  a\\nb  y");
  }

  @Test
  void noLineIsWiderThanTheTerminalAlsoAfterTheFirstRows() {
    List<List<String>> rows =
        new ArrayList<>(Collections.nCopies(500, List.of("1", "w".repeat(30), "x")));
    rows.add(List.of("2", "😀".repeat(50), "r".repeat(50)));

    print(30, rows);

    assertThat(lines).hasSize(502).allMatch(line -> TextWidth.of(line) <= 30);
    assertThat(lines.get(501)).isEqualTo("2  " + "😀".repeat(8) + "…  rrrrrrr…");
  }

  private void print(int width, List<List<String>> rows) {
    Table table = new Table(List.of("N", "WHO", "REST"), width, lines::add);
    rows.forEach(table::add);
    table.flush();
  }
}
