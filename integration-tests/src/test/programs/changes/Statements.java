package com.acme;

import com.zaxxer.hikari.HikariDataSource;
import dev.auditknot.*;
import java.sql.*;
import org.apache.commons.dbcp2.BasicDataSource;
import org.apache.ibatis.annotations.Insert;
import org.apache.ibatis.mapping.Environment;
import org.apache.ibatis.session.*;
import org.apache.ibatis.transaction.jdbc.JdbcTransactionFactory;
import org.hibernate.SessionFactory;
import org.jooq.impl.DSL;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.*;
import org.springframework.orm.jpa.*;
import org.springframework.transaction.TransactionDefinition;
import org.springframework.transaction.support.TransactionTemplate;

/** One step for each way to write SQL. It prints how many rows each has left in the table. */
public class Statements {
  interface Step {
    void run(Connection connection) throws Exception;
  }

  public interface Notes {
    @Insert("insert into notes values (#{id}, 'hush')")
    int add(int id);
  }

  static HikariDataSource pool;
  static int serial;

  public static void main(String[] arguments) throws Exception {
    pool = Clinic.pool(arguments[0]);
    step("ddl", c -> run(c, "create table notes (id int primary key, text varchar(20))"));
    plain();
    transactions();
    step(
        "cached",
        unused -> {
          try (BasicDataSource other = new BasicDataSource()) {
            other.setUrl(arguments[0]);
            other.setPoolPreparedStatements(true);
            for (int i = 0; i < 2; i++) {
              try (Connection c = other.getConnection()) {
                add(c);
              }
            }
          }
        });
    step(
        "closed",
        unused -> {
          try (Connection c = DriverManager.getConnection(arguments[0])) {
            c.setAutoCommit(false);
            add(c);
          }
        });
    libraries();
    step(
        "xa",
        unused -> {
          TwoPhases.write(arguments[0], true);
          TwoPhases.write(arguments[0], false);
        });
    pool.close();
  }

  static void plain() throws Exception {
    step("auto", Statements::audited);
    step(
        "execute",
        c -> {
          try (Statement statement = c.createStatement()) {
            statement.execute("update notes set text = 'hush!'");
            System.out.println(
                "answer " + statement.getUpdateCount() + " " + statement.getMoreResults());
          }
        });
    step("refused", c -> fail(c));
    step(
        "mixed",
        c -> {
          try (Statement statement = c.createStatement()) {
            statement.addBatch("insert into notes values (" + ++serial + ", 'hush')");
            statement.addBatch("insert into notes values (" + ++serial + ", 'hush')");
            statement.addBatch("delete from notes where id = " + serial);
            statement.executeBatch();
          }
        });
    step(
        "excluded",
        c -> {
          run(c, "create table job_locks (id int)");
          run(c, "insert into job_locks values (1)");
        });
  }

  static void transactions() throws Exception {
    step(
        "rollback",
        c -> {
          c.setAutoCommit(false);
          audited(c);
          Audit.event("by.hand").record();
          c.rollback();
        });
    step(
        "savepoint",
        c -> {
          c.setAutoCommit(false);
          audited(c);
          Savepoint savepoint = c.setSavepoint();
          audited(c);
          c.rollback(savepoint);
          c.commit();
        });
    step(
        "switch",
        c -> {
          c.setAutoCommit(false);
          add(c);
          c.setAutoCommit(true);
        });
    step(
        "returned",
        c -> {
          c.setAutoCommit(false);
          add(c);
        });
    step(
        "text",
        c -> {
          run(c, "begin");
          add(c);
          run(c, "savepoint a");
          add(c);
          run(c, "rollback to savepoint a");
          run(c, "commit");
          add(c);
        });
    step(
        "caught",
        c -> {
          c.setAutoCommit(false);
          add(c);
          fail(c);
          c.commit();
        });
    step(
        "implicit",
        c -> {
          c.setAutoCommit(false);
          add(c);
          run(c, "create table more (id int)");
          c.rollback();
        });
    step(
        "partly",
        c -> {
          c.setAutoCommit(false);
          try (PreparedStatement statement =
              c.prepareStatement("insert into notes values (?, 'hush')")) {
            for (int id : new int[] {++serial, 1, ++serial}) {
              statement.setInt(1, id);
              statement.addBatch();
            }
            statement.executeBatch();
          } catch (BatchUpdateException expected) {
            c.commit();
          }
        });
  }

  static void libraries() throws Exception {
    step(
        "template",
        unused -> {
          JdbcTemplate template = new JdbcTemplate(new TransactionAwareDataSourceProxy(pool));
          TransactionTemplate outer =
              new TransactionTemplate(new DataSourceTransactionManager(pool));
          TransactionTemplate inner = new TransactionTemplate(outer.getTransactionManager());
          inner.setPropagationBehavior(TransactionDefinition.PROPAGATION_REQUIRES_NEW);
          outer.executeWithoutResult(
              status -> {
                template.update("insert into notes values (?, ?)", ++serial, "hush");
                inner.executeWithoutResult(
                    own -> template.update("insert into notes values (?, ?)", ++serial, "hush"));
                status.setRollbackOnly();
              });
        });
    step(
        "jooq",
        c ->
            DSL.using(c)
                .transaction(
                    inside ->
                        inside
                            .dsl()
                            .insertInto(DSL.table("notes"))
                            .values(++serial, "hush")
                            .execute()));
    step(
        "mybatis",
        unused -> {
          Configuration settings =
              new Configuration(new Environment("test", new JdbcTransactionFactory(), pool));
          settings.addMapper(Notes.class);
          try (SqlSession session = new SqlSessionFactoryBuilder().build(settings).openSession()) {
            System.out.println("answer " + session.getMapper(Notes.class).add(++serial));
            session.commit();
            session.getMapper(Notes.class).add(++serial);
          }
        });
    SessionFactory factory = Clinic.factory(pool);
    step(
        "jpa",
        unused -> {
          TransactionTemplate template =
              new TransactionTemplate(new JpaTransactionManager(factory));
          for (boolean undo : new boolean[] {false, true}) {
            template.executeWithoutResult(
                status -> {
                  book(SharedEntityManagerCreator.createSharedEntityManager(factory));
                  if (undo) {
                    status.setRollbackOnly();
                  }
                });
          }
        });
  }

  @Audited(action = "book")
  static void book(jakarta.persistence.EntityManager manager) {
    manager.persist(Clinic.visit(++serial, null));
    manager.flush();
  }

  @Audited(action = "call")
  static void audited(Connection connection) throws SQLException {
    add(connection);
  }

  static void add(Connection connection) throws SQLException {
    try (PreparedStatement statement =
        connection.prepareStatement("insert into notes values (?, ?)")) {
      statement.setInt(1, ++serial);
      statement.setString(2, "hush");
      statement.executeUpdate();
    }
  }

  static void fail(Connection connection) {
    try {
      run(connection, "insert into notes values (1, 'hush')");
      throw new AssertionError("the key is taken");
    } catch (SQLException expected) {
      System.out.println("answer " + expected.getSQLState());
    }
  }

  static void run(Connection connection, String sql) throws SQLException {
    try (Statement statement = connection.createStatement()) {
      statement.execute(sql);
    }
  }

  static void step(String name, Step step) throws Exception {
    try (AuditScope scope = Audit.scope().correlationId(name).open();
        Connection connection = pool.getConnection()) {
      step.run(connection);
    }
    System.out.println(
        "rows "
            + name
            + " "
            + new JdbcTemplate(pool).queryForObject("select count(*) from notes", Long.class));
  }
}
