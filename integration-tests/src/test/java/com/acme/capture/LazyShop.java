package com.acme.capture;

import dev.auditknot.Audited;
import dev.auditknot.Detail;
import jakarta.persistence.ElementCollection;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.hibernate.Session;
import org.hibernate.SessionFactory;
import org.hibernate.cfg.Configuration;

/** Passes Hibernate's lazy objects to audited methods, and prints how much SQL that ran. */
public final class LazyShop {
  @Entity(name = "Customer")
  public static class Customer {
    @Id long id = 1;
    String name = "Alice";
    String note = "has no getter";
    @ElementCollection List<String> tags = new ArrayList<>(List.of("a"));

    public long getId() {
      return id;
    }

    public String getName() {
      return name;
    }

    @Override
    public String toString() {
      return name + tags;
    }
  }

  @Audited(
      action = "unasked",
      resourceId = "customer.id",
      details = {"size=tags|length", "note=customer.note"})
  static void unasked(
      @Detail Customer customer, @Detail List<String> tags, @Detail List<String> wrapped) {}

  @Audited(action = "asked", details = "name=customer.name")
  static void asked(Customer customer) {}

  public static void main(String[] arguments) {
    Configuration configuration =
        new Configuration()
            .addAnnotatedClass(Customer.class)
            .setProperty("hibernate.connection.url", "jdbc:h2:mem:shop")
            .setProperty("hibernate.hbm2ddl.auto", "create")
            .setProperty("hibernate.generate_statistics", "true");
    try (SessionFactory factory = configuration.buildSessionFactory()) {
      factory.inTransaction(session -> session.persist(new Customer()));
      Customer detached = factory.fromSession(session -> session.getReference(Customer.class, 1L));
      try (Session one = factory.openSession();
          Session other = factory.openSession()) {
        List<String> tags = one.find(Customer.class, 1L).tags;
        Customer proxy = other.getReference(Customer.class, 1L);
        factory.getStatistics().clear();
        unasked(proxy, tags, Collections.unmodifiableList(tags));
        System.out.println("unasked=" + factory.getStatistics().getPrepareStatementCount());
        asked(proxy);
        asked(detached);
        System.out.println("asked=" + factory.getStatistics().getPrepareStatementCount());
      }
    }
  }
}
