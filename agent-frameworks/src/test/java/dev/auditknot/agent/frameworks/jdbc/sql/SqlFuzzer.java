package dev.auditknot.agent.frameworks.jdbc.sql;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.List;
import java.util.Set;

/** Any text is read to its end, and what a literal or a comment holds changes nothing. */
public final class SqlFuzzer {
  private static final Set<String> VERBS =
      Set.of("-", "insert", "update", "delete", "merge", "truncate", "call", "ddl", "other");

  private SqlFuzzer() {}

  public static void fuzzerTestOneInput(byte[] data) {
    String text = new String(data, UTF_8);
    for (String start : List.of("", "select ", "update ", "delete ", "with a as (", "create ")) {
      Form form = Form.read(start + text);
      require(VERBS.contains(form.verb()) && form.table().length() <= 520, form);
    }
    String literal = "'" + text.replace("\\", "\\\\").replace("'", "''") + "'";
    String comment = "/* " + text.replace("*", "") + " */";
    expect("update", "p", "update p set a = " + literal + comment);
    expect("-", "-", comment + "select " + literal + " from p");

    // A write that comes first is never lost, and never given to another table.
    Form first = Form.read("delete from p;" + text);
    require(
        Set.of("delete", "other").contains(first.verb())
            && Set.of("p", "-").contains(first.table()),
        first);
  }

  private static void expect(String verb, String table, String sql) {
    Form form = Form.read(sql);
    require(form.equals(new Form(verb, table, sql)), form);
  }

  private static void require(boolean holds, Form form) {
    if (!holds) {
      throw new AssertionError(form);
    }
  }
}
