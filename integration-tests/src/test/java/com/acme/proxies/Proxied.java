package com.acme.proxies;

import dev.auditknot.Audited;
import dev.auditknot.Detail;
import jakarta.persistence.Entity;
import jakarta.persistence.EntityManager;
import jakarta.persistence.EntityManagerFactory;
import jakarta.persistence.Id;
import jakarta.persistence.PersistenceConfiguration;
import java.lang.reflect.Proxy;
import java.util.List;
import org.springframework.aop.framework.ProxyFactory;
import org.springframework.data.keyvalue.core.KeyValueTemplate;
import org.springframework.data.keyvalue.repository.support.KeyValueRepositoryFactory;
import org.springframework.data.map.MapKeyValueAdapter;
import org.springframework.data.repository.CrudRepository;

/** Calls audited code through each kind of proxy, and prints the proxies' class names. */
public final class Proxied {
  public interface Payments {
    @Audited(action = "pay")
    void pay(@Detail String via);
  }

  public static class Bank implements Payments {
    @Override
    public void pay(String via) {}
  }

  public interface Mailer {
    @Audited(action = "mail")
    void mail(@Detail String via);
  }

  /** Not loaded until its proxy is first called. */
  public static final class LateMailer implements Mailer {
    @Override
    public void mail(String via) {}
  }

  @Entity(name = "Customer")
  public static class Customer {
    @Id @org.springframework.data.annotation.Id Long id = 1L;
    String name = "alice";

    @Audited(action = "rename")
    public void rename(@Detail String via) {
      name = via;
    }
  }

  public interface Customers extends CrudRepository<Customer, Long> {
    @Audited(action = "find")
    List<Customer> findByName(@Detail("via") String name);

    @Override
    @Audited(action = "delete", details = "via=arg0")
    void deleteById(Long id);
  }

  private Proxied() {}

  public static void main(String[] arguments) {
    ProxyFactory jdk = new ProxyFactory(new Bank());
    ((Payments) shown(jdk.getProxy())).pay("jdk");
    ProxyFactory cglib = new ProxyFactory(new Bank());
    cglib.setProxyTargetClass(true);
    ((Payments) shown(cglib.getProxy())).pay("cglib");
    ((Payments) shown(new ProxyFactory(cglib.getProxy()).getProxy())).pay("both");
    lateImplementation();
    springData();
    hibernate();
    proxy(Payments.class, (proxy, method, values) -> null).pay("never arrives");
  }

  private static void lateImplementation() {
    String late = Proxied.class.getName() + "$LateMailer";
    Mailer mailer =
        proxy(
            Mailer.class,
            (proxy, method, values) ->
                method.invoke(Class.forName(late).getConstructor().newInstance(), values));
    mailer.mail("first");
    mailer.mail("second");
  }

  private static void springData() {
    KeyValueTemplate template = new KeyValueTemplate(new MapKeyValueAdapter());
    Customers customers = new KeyValueRepositoryFactory(template).getRepository(Customers.class);
    customers.save(new Customer());
    customers.findByName("spring data");
    CrudRepository<Customer, Long> generic = customers;
    generic.deleteById(1L);
    customers.deleteById(2L);
  }

  private static void hibernate() {
    try (EntityManagerFactory factory =
        new PersistenceConfiguration("test")
            .managedClass(Customer.class)
            .property(PersistenceConfiguration.JDBC_URL, "jdbc:h2:mem:test")
            .property("hibernate.hbm2ddl.auto", "create")
            .createEntityManagerFactory()) {
      factory.runInTransaction(entities -> entities.persist(new Customer()));
      try (EntityManager entities = factory.createEntityManager()) {
        shown(entities.getReference(Customer.class, 1L)).rename("hibernate");
      }
    }
  }

  private static <T> T proxy(Class<T> type, java.lang.reflect.InvocationHandler handler) {
    return type.cast(Proxy.newProxyInstance(type.getClassLoader(), new Class<?>[] {type}, handler));
  }

  private static <T> T shown(T proxy) {
    System.out.println(proxy.getClass().getName());
    return proxy;
  }
}
