package dev.auditknot.agent.frameworks.jdbc.sql;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Objects;

/** A statement with its true verb and table, each a dash for none. */
record Form(String verb, String table, String sql) {
  static List<Form> all() throws IOException {
    try (InputStream in = Form.class.getResourceAsStream("/sql/forms.txt")) {
      return new String(in.readAllBytes(), UTF_8)
          .lines()
          .skip(1)
          .map(line -> line.split(" \\| ", 3))
          .map(parts -> new Form(parts[0], parts[1], parts[2].replace("\\n", "\n")))
          .toList();
    }
  }

  static Form read(String sql) {
    SqlStatement read = SqlStatement.of(sql);
    return new Form(Objects.toString(read.verb(), "-"), Objects.toString(read.table(), "-"), sql);
  }
}
