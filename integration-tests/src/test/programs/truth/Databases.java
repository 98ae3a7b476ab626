package com.acme.truth;

import jakarta.persistence.Entity;
import jakarta.persistence.EntityManagerFactory;
import jakarta.persistence.Id;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import javax.sql.DataSource;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Primary;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.DriverManagerDataSource;
import org.springframework.jdbc.support.JdbcTransactionManager;
import org.springframework.orm.jpa.JpaTransactionManager;
import org.springframework.orm.jpa.LocalContainerEntityManagerFactoryBean;
import org.springframework.orm.jpa.vendor.HibernateJpaVendorAdapter;
import org.springframework.transaction.PlatformTransactionManager;

/** Two databases and three transaction managers. The ledger's answer to a commit can get lost. */
@Configuration(proxyBeanMethods = false)
public class Databases {
  static final ThreadLocal<Boolean> LOSE_ANSWER = new ThreadLocal<>();
  static final DataSource LEDGER =
      new DriverManagerDataSource("jdbc:h2:mem:ledger;DB_CLOSE_DELAY=-1") {
        @Override
        public Connection getConnection() throws SQLException {
          return losing(super.getConnection());
        }
      };
  static final DataSource CRM = new DriverManagerDataSource("jdbc:h2:mem:crm;DB_CLOSE_DELAY=-1");
  static final JdbcTemplate DB = new JdbcTemplate(LEDGER);

  @Entity(name = "entry")
  public static class Entry {
    @Id String id;
  }

  static void store(String id) {
    DB.update("insert into entry values(?)", id);
  }

  static List<String> stored(String prefix) {
    return DB.queryForList(
        "select id from entry where id like ? order by id", String.class, prefix + "%");
  }

  @Bean
  DataSource dataSource() {
    DB.execute("create table entry(id varchar(40) primary key)");
    return LEDGER;
  }

  @Bean
  @Primary
  PlatformTransactionManager ledgerManager() {
    return new JdbcTransactionManager(LEDGER);
  }

  @Bean
  PlatformTransactionManager crmManager() {
    return new JdbcTransactionManager(CRM);
  }

  @Bean
  PlatformTransactionManager jpaManager(EntityManagerFactory entities) {
    return new JpaTransactionManager(entities);
  }

  @Bean
  LocalContainerEntityManagerFactoryBean entityManagerFactory(DataSource ledger) {
    LocalContainerEntityManagerFactoryBean factory = new LocalContainerEntityManagerFactoryBean();
    factory.setDataSource(ledger);
    factory.setPackagesToScan("com.acme.truth");
    factory.setJpaVendorAdapter(new HibernateJpaVendorAdapter());
    return factory;
  }

  private static Connection losing(Connection real) {
    return (Connection)
        Proxy.newProxyInstance(
            Databases.class.getClassLoader(),
            new Class<?>[] {Connection.class},
            (proxy, method, arguments) -> {
              try {
                Object result = method.invoke(real, arguments);
                if (method.getName().equals("commit") && LOSE_ANSWER.get() != null) {
                  LOSE_ANSWER.remove();
                  throw new SQLException("the connection is broken", "08006");
                }
                return result;
              } catch (InvocationTargetException e) {
                throw e.getCause();
              }
            });
  }
}
