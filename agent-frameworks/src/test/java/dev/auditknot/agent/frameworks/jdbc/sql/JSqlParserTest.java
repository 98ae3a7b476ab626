package dev.auditknot.agent.frameworks.jdbc.sql;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import net.sf.jsqlparser.JSQLParserException;
import net.sf.jsqlparser.parser.CCJSqlParserUtil;
import net.sf.jsqlparser.schema.Table;
import net.sf.jsqlparser.statement.Statement;
import net.sf.jsqlparser.statement.alter.Alter;
import net.sf.jsqlparser.statement.create.table.CreateTable;
import net.sf.jsqlparser.statement.delete.Delete;
import net.sf.jsqlparser.statement.insert.Insert;
import net.sf.jsqlparser.statement.merge.Merge;
import net.sf.jsqlparser.statement.select.Select;
import net.sf.jsqlparser.statement.truncate.Truncate;
import net.sf.jsqlparser.statement.update.Update;
import net.sf.jsqlparser.statement.upsert.Upsert;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Holds the lexer against a full parser, on statements put together in each database's forms. */
class JSqlParserTest {
  private static final List<String> SHAPES =
      List.of(
          "select a from @T where b = @V",
          "select a from @T where b = @V for update",
          "with w as (select @V as a) select * from w, @T",
          "insert into @T (a, b) values (?, @V)",
          "insert into @T select @V from q",
          "update @T set a = @V where id in (select id from q)",
          "update @T x set a = @V",
          "delete from @T where a = @V",
          "with w as (select 1) delete from @T where a = @V",
          "merge into @T x using q on (x.id = q.id) when matched then update set a = @V",
          "truncate table @T",
          "create table @T (a varchar(9) default @V)",
          "alter table @T add column a int");

  @ParameterizedTest(name = "{0}")
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      value = {
        "PostgreSQL | p,s.p,\"S\".\"My P\" | 'it''s; drop table q',$$it's$$,'1'::int | insert into @T values (@V) on conflict do nothing returning id,update @T set a = @V from q where q.id = 1,delete from @T using q where q.a = @V",
        "MySQL | p,`s`.`my p` | 'it\\'s',\"delete from q\" | replace into @T values (@V),insert ignore into @T values (@V),insert into @T values (1) on duplicate key update a = @V,delete from @T where a = @V limit 1",
        "SQL Server | p,[dbo].[my p],d.dbo.p | N'it''s','C:\\' | update @T set a = @V output inserted.id",
        "Oracle | p,\"S\".\"P\" | q'[it's]',:name | update @T set a = @V returning id",
        "H2 | p,\"PUBLIC\".\"P\" | '--',$$a$$ | insert into @T values (next value for s + @V)"
      })
  void bothFindTheSameVerbAndTable(String database, String tables, String values, String own)
      throws JSQLParserException {
    List<String> shapes = new ArrayList<>(SHAPES);
    shapes.addAll(List.of(own.split(",")));
    ExecutorService parsing = Executors.newSingleThreadExecutor();
    try {
      for (String shape : shapes) {
        for (String table : tables.split(",")) {
          for (String value : values.split(",")) {
            String sql = "/* delete from q */ " + shape.replace("@T", table).replace("@V", value);
            Statement parsed =
                CCJSqlParserUtil.parse(
                    sql,
                    parsing,
                    parser ->
                        parser
                            .withTimeOut(120_000)
                            .withSquareBracketQuotation(database.equals("SQL Server"))
                            .withBackslashEscapeCharacter(database.equals("MySQL")));
            assertThat(Form.read(sql)).isEqualTo(form(parsed, sql));
          }
        }
      }
    } finally {
      parsing.shutdown();
    }
  }

  private static Form form(Statement parsed, String sql) {
    if (parsed instanceof Insert insert) {
      return form(
          insert.getDuplicateUpdateSets() == null ? "insert" : "merge", insert.getTable(), sql);
    } else if (parsed instanceof Update update) {
      return form("update", update.getTable(), sql);
    } else if (parsed instanceof Delete delete) {
      return form("delete", delete.getTable(), sql);
    } else if (parsed instanceof Merge merge) {
      return form("merge", merge.getTable(), sql);
    } else if (parsed instanceof Upsert upsert) {
      return form("merge", upsert.getTable(), sql);
    } else if (parsed instanceof Truncate truncate) {
      return form("truncate", truncate.getTable(), sql);
    } else if (parsed instanceof CreateTable create) {
      return form("ddl", create.getTable(), sql);
    } else if (parsed instanceof Alter alter) {
      return form("ddl", alter.getTable(), sql);
    }
    assertThat(parsed).isInstanceOf(Select.class);
    return new Form("-", "-", sql);
  }

  private static Form form(String verb, Table table, String sql) {
    return new Form(verb, table.getFullyQualifiedName().replaceAll("[\"`\\[\\]]", ""), sql);
  }
}
