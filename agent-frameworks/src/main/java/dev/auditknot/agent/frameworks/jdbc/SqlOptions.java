package dev.auditknot.agent.frameworks.jdbc;

import dev.auditknot.agent.config.Keyword;
import dev.auditknot.agent.config.Option;
import dev.auditknot.agent.config.OptionException;
import dev.auditknot.agent.config.Options;
import dev.auditknot.agent.config.Section;
import dev.auditknot.agent.config.Types;
import java.util.List;
import java.util.function.Consumer;

/** Which statements get records. */
public final class SqlOptions {
  public static final Section SECTION = new Section("SQL statements");

  /** Which statements get a record. */
  public enum SqlAudit {
    NONE,
    WRITES
  }

  public static final Option<SqlAudit> AUDIT =
      SECTION.option(
          "sql.audit",
          Keyword.of(SqlAudit.values()),
          "none",
          "`writes` records each statement that writes, as `sql.insert`, `sql.update` and so on, with its table and the number of rows. Never its text or a parameter.");
  public static final Option<List<String>> EXCLUDE =
      SECTION.option(
          "sql.exclude",
          Types.LIST,
          "",
          "Tables whose statements get no record, like `spring_session*` or `jobs.*`. Case does not matter.");

  static {
    SECTION.check(new NeedAudit());
  }

  private SqlOptions() {}

  private static final class NeedAudit implements Consumer<Options> {
    @Override
    public void accept(Options options) {
      if (!options.get(EXCLUDE).isEmpty() && options.get(AUDIT) == SqlAudit.NONE) {
        throw OptionException.noEffect(options.origin(EXCLUDE), EXCLUDE, AUDIT + "=writes");
      }
    }
  }
}
