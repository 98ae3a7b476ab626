package dev.auditknot.it.release;

import dev.auditknot.Audited;
import jakarta.persistence.ElementCollection;
import jakarta.persistence.Entity;
import jakarta.persistence.EntityManagerFactory;
import jakarta.persistence.Id;
import jakarta.persistence.PersistenceConfiguration;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.HashSet;
import java.util.Set;
import java.util.function.Consumer;
import org.aopalliance.intercept.MethodInterceptor;
import org.springframework.aop.framework.ProxyFactory;

/** The program that fills a fixture with entities' changes, SQL statements and a proxy's answer. */
public final class DataScenes {
  private static final String DATABASE = "jdbc:h2:mem:clinic;DB_CLOSE_DELAY=-1";

  @Entity(name = "Owner")
  public static class Owner {
    @Id long id = 7;
    String city = "Oslo";
    String password = "hunter2";
    @ElementCollection Set<String> pets = new HashSet<>(Set.of("Rex"));
  }

  public static class Prices {
    @Audited(action = "price.read")
    public String read() {
      return "fresh";
    }
  }

  private DataScenes() {}

  public static void main(String[] arguments) throws SQLException {
    entities();
    statements();
    ProxyFactory cache = new ProxyFactory(new Prices());
    cache.addAdvice((MethodInterceptor) call -> "cached");
    ((Prices) cache.getProxy()).read();
  }

  private static void entities() {
    try (EntityManagerFactory factory =
        new PersistenceConfiguration("clinic")
            .managedClass(Owner.class)
            .property(PersistenceConfiguration.JDBC_URL, DATABASE)
            .property("hibernate.hbm2ddl.auto", "create-only")
            .createEntityManagerFactory()) {
      Consumer<Owner> move =
          owner -> {
            owner.city = "Bergen";
            owner.pets.remove("Rex");
            owner.pets.add("Tom");
          };
      factory.runInTransaction(entities -> entities.persist(new Owner()));
      factory.runInTransaction(entities -> move.accept(entities.find(Owner.class, 7L)));
      factory.runInTransaction(entities -> entities.remove(entities.find(Owner.class, 7L)));
    }
  }

  private static void statements() throws SQLException {
    try (Connection connection = DriverManager.getConnection(DATABASE);
        Statement sql = connection.createStatement()) {
      sql.execute("create table visits(id int primary key, paid int)");
      sql.addBatch("insert into visits values(1, 0)");
      sql.addBatch("insert into visits values(2, 0)");
      sql.executeBatch();
      try {
        sql.execute("insert into visits values(1, 0)");
      } catch (SQLException e) {
        System.out.println(e.getSQLState());
      }
      sql.execute("merge into visits key(id) values(3, 0)");
      sql.execute("call rand()");
      settle(connection, sql);
      sql.execute("truncate table visits");
    }
  }

  @Audited(action = "visit.settle")
  static void settle(Connection connection, Statement sql) throws SQLException {
    connection.setAutoCommit(false);
    sql.execute("update visits set paid = 1");
    connection.commit();
    sql.execute("delete from visits");
    connection.rollback();
    connection.setAutoCommit(true);
  }
}
