package dev.auditknot.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.example.ledger.Account;
import com.zaxxer.hikari.HikariDataSource;
import dev.auditknot.Audit;
import dev.auditknot.benchmarks.harness.Child;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.hibernate.Session;
import org.hibernate.SessionFactory;
import org.hibernate.cfg.Configuration;
import org.javers.core.Javers;
import org.javers.core.JaversBuilder;
import org.javers.repository.sql.DialectName;
import org.javers.repository.sql.SqlRepositoryBuilder;

/** The application of {@link Entities}. For each line like {@code write 50} it reports the mean. */
public final class Accounts {
  static final int ROWS = 10;
  private static final int ACCOUNTS = 500;

  /** Who records the changes. */
  enum Auditor {
    NONE,
    AUDITKNOT,
    ENVERS,
    JAVERS;

    /** Whether its reads are compared. */
    boolean isRead() {
      return this == NONE || this == AUDITKNOT;
    }
  }

  private final SessionFactory factory;
  private Consumer<List<Account>> afterChange = accounts -> {};
  private Session session;
  private long serial;

  private Accounts(Auditor auditor, HikariDataSource pool, String schema) {
    Configuration settings = new Configuration().addAnnotatedClass(Account.class);
    settings.getProperties().put("hibernate.connection.datasource", pool);
    settings
        .setProperty("hibernate.hbm2ddl.auto", "create-only")
        .setProperty("hibernate.jdbc.batch_size", "50");
    settings.setProperty(
        "hibernate.integration.envers.enabled", String.valueOf(auditor == Auditor.ENVERS));
    factory = settings.buildSessionFactory();
    session = factory.openSession();
    session.beginTransaction();
    if (auditor == Auditor.JAVERS) {
      Javers javers =
          JaversBuilder.javers()
              .registerJaversRepository(
                  SqlRepositoryBuilder.sqlRepository()
                      .withDialect(DialectName.POSTGRES)
                      .withSchema(schema)
                      .withConnectionProvider(
                          () -> session.doReturningWork(connection -> connection))
                      .build())
              .build();
      afterChange = accounts -> javers.commit("alice", new Changed(accounts));
    }
    for (long id = 0; id < ACCOUNTS; id++) {
      session.persist(new Account(id));
    }
    session.getTransaction().commit();
    session.close();
  }

  /** Lets JaVers take all rows in one commit, which is its cheapest way. */
  static final class Changed {
    final List<Account> accounts;

    Changed(List<Account> accounts) {
      this.accounts = new ArrayList<>(accounts);
    }
  }

  public static void main(String[] arguments) throws IOException, SQLException {
    System.setProperty("slf4j.provider", "org.slf4j.helpers.NOP_FallbackServiceProvider");
    System.setProperty("slf4j.internal.verbosity", "WARN");
    System.setProperty("org.jboss.logging.provider", "jdk");
    Logger.getLogger("").setLevel(Level.SEVERE);
    String schema = arguments[0].toLowerCase(Locale.ROOT) + "_" + arguments[2];
    try (HikariDataSource pool = new HikariDataSource()) {
      pool.setJdbcUrl(arguments[1] + "&currentSchema=" + schema);
      pool.setMaximumPoolSize(2);
      try (Connection connection = pool.getConnection();
          Statement statement = connection.createStatement()) {
        statement.execute("create schema " + schema);
      }
      Accounts accounts = new Accounts(Auditor.valueOf(arguments[0]), pool, schema);
      BufferedReader orders = new BufferedReader(new InputStreamReader(System.in, UTF_8));
      for (String order = orders.readLine(); order != null; order = orders.readLine()) {
        int count = Integer.parseInt(order.substring(order.indexOf(' ') + 1));
        long start = System.nanoTime();
        for (int i = 0; i < count; i++) {
          accounts.transaction(order.startsWith("write"));
        }
        double micros = (System.nanoTime() - start) / 1e3 / count;
        // The writer's last records must not fall into another's turn.
        Audit.flush();
        Child.report(micros);
      }
    }
  }

  private void transaction(boolean writes) {
    long first = serial++ * ROWS % ACCOUNTS;
    session = factory.openSession();
    session.beginTransaction();
    List<Account> accounts =
        session
            .createSelectionQuery("from Account where id between ?1 and ?2", Account.class)
            .setParameter(1, first)
            .setParameter(2, first + ROWS - 1)
            .getResultList();
    if (writes) {
      accounts.forEach(account -> account.book(serial));
      afterChange.accept(accounts);
    }
    session.getTransaction().commit();
    session.close();
  }
}
