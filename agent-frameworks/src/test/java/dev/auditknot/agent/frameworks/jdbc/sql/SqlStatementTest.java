package dev.auditknot.agent.frameworks.jdbc.sql;

import static org.assertj.core.api.Assertions.assertThat;

import dev.auditknot.agent.frameworks.jdbc.sql.SqlStatement.Control;
import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SqlStatementTest {
  @Test
  void eachFormGivesItsVerbAndItsTable() throws IOException {
    assertThat(Form.all().stream().filter(form -> !form.equals(Form.read(form.sql()))))
        .map(form -> Form.read(form.sql()))
        .isEmpty();
    assertThat(Form.all()).hasSizeGreaterThan(100);
  }

  @ParameterizedTest
  @CsvSource({
    "select 1, NONE",
    "delete from p, NONE",
    "update p set commit = 1 where a = 1 and rollback > 0, NONE",
    "update p set a = 1 commit, UNKNOWN",
    "BEGIN, BEGIN",
    "start transaction read only, BEGIN",
    "commit work;, COMMIT",
    "end, COMMIT",
    "rollback, ROLLBACK",
    "savepoint a, SAVEPOINT",
    "save transaction a, SAVEPOINT",
    "rollback to savepoint a, ROLLBACK_TO_SAVEPOINT",
    "release savepoint a, RELEASE_SAVEPOINT",
    "commit and chain, UNKNOWN",
    "rollback transaction a, UNKNOWN",
    "set @@session.autocommit = 1, UNKNOWN",
    "xa commit 'x', UNKNOWN",
    "delete from p; rollback, UNKNOWN"
  })
  void controlOfTheTransactionIsTold(String sql, Control control) {
    assertThat(SqlStatement.of(sql).control()).isEqualTo(control);
  }

  @Test
  void aSavepointIsKnownAgainByItsName() {
    assertThat(SqlStatement.of("SAVEPOINT \"a\"").savepoint())
        .isEqualTo(SqlStatement.of("rollback to A").savepoint())
        .isNotEqualTo(SqlStatement.of("rollback to b").savepoint());
  }

  /** With quadratic time or with recursion, none of these would end. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "(",
        "/*",
        "$a",
        "$a$ $b",
        "'\\",
        "[",
        "a.",
        "(delete from p ",
        ";",
        "q'[",
        ", a b"
      })
  void aMillionRepeatsAreReadToTheEnd(String piece) {
    assertThat(SqlStatement.of("delete from p " + piece.repeat(1_000_000 / piece.length())).verb())
        .isIn("delete", "other");
  }
}
