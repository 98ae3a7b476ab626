package com.acme;

import com.acme.Clinic.*;
import com.zaxxer.hikari.HikariDataSource;
import dev.auditknot.*;
import java.nio.file.*;
import java.util.function.Consumer;
import org.hibernate.*;

/** One step for each way to write with Hibernate. A step's name is its correlation id. */
public class Sessions {
  static SessionFactory factory;

  public static void main(String[] arguments) throws Exception {
    try (HikariDataSource pool = Clinic.pool(arguments[0])) {
      factory = Clinic.factory(pool);
      Owner ann = new Owner();
      step(
          "create",
          session -> {
            ann.name = "Ann";
            ann.password = ann.ssn = ann.iban = ann.notes = "HUSH";
            ann.photo = new byte[7];
            ann.tags.add("vip");
            session.persist(ann);
          });
      step(
          "merge",
          session -> {
            ann.address = new Address();
            ann.address.city = "Oslo";
            ann.labels.put("api_key", "hush");
            session.merge(ann);
          });
      step(
          "proxy",
          session -> {
            Dog dog = new Dog();
            dog.owner = session.getReference(Owner.class, ann.id);
            session.persist(dog);
            session.flush();
            System.out.println("loaded " + Hibernate.isInitialized(dog.owner));
          });
      step(
          "replace", session -> session.find(Owner.class, ann.id).tags = new java.util.HashSet<>());
      step("long", session -> session.find(Owner.class, ann.id).name = "x".repeat(200));
      step(
          "class",
          session -> {
            Shift shift = new Shift();
            shift.room = 2;
            shift.at = 9;
            shift.vet = "Eve";
            shift.report = "hush";
            session.persist(shift);
          });
      step("draft", session -> session.persist(new Draft()));
      step("call", session -> book(session, 1));
      step(
          "undone",
          session -> {
            book(session, 2);
            session.getTransaction().rollback();
            session.beginTransaction();
          });
      step(
          "reference",
          session -> session.remove(session.getReference(Visit.class, Clinic.visit(1, "").slot)));
      try (AuditScope scope = Audit.scope().correlationId("stateless").open();
          StatelessSession session = factory.openStatelessSession()) {
        session.beginTransaction();
        Visit visit = Clinic.visit(3, "a");
        session.insert(visit);
        visit.code = "b";
        session.update(visit);
        session.delete(visit);
        session.getTransaction().commit();
      }
      step(
          "bulk", session -> session.createQuery("update Owner set name = 'hush'").executeUpdate());
      step(
          "native",
          session ->
              session
                  .createNativeQuery("delete from drafts where id = ?")
                  .setParameter(1, 0)
                  .executeUpdate());
      Files.write(Path.of("statements.txt"), Clinic.STATEMENTS);
    }
  }

  @Audited(action = "book")
  static void book(Session session, int at) {
    session.persist(Clinic.visit(at, "c" + at));
  }

  static void step(String name, Consumer<Session> work) {
    try (AuditScope scope = Audit.scope().correlationId(name).open();
        Session session = factory.openSession()) {
      session.beginTransaction();
      work.accept(session);
      session.getTransaction().commit();
    }
  }
}
