package com.acme;

import com.acme.Clinic.*;
import com.zaxxer.hikari.HikariDataSource;
import dev.auditknot.Audit;
import dev.auditknot.AuditScope;
import jakarta.persistence.PersistenceException;
import java.nio.file.*;
import java.sql.*;
import java.util.*;
import org.hibernate.Session;
import org.hibernate.SessionFactory;

/** Random transactions. Then it writes down what the tables hold, as plain JDBC reads them. */
public class Workload {
  /** The entity, its rows, its id, and each field with its column. A star marks a collection. */
  static final String[] COLUMNS = {
    "'Owner'|owners%s r|r.id|name=name,address.city=city,address.street=street",
    "'Owner'|tags%s r|r.owner_id|*tags=tag",
    "'Owner'|labels%s r|r.owner_id|*labels=concat(label;'=';text)",
    "'Owner'|friends%s r|r.owner_id|*friends=pet_id",
    "'Pet'|pets%s r|r.id|name=name,owner=owner_id",
    "'Pet'|dogs%s r|r.id|tricks=tricks",
    "'Visit'|visits%s r|concat('at=', r.at, ',room=', r.room)|code=code"
  };

  static Random random;
  static int serial;

  public static void main(String[] arguments) throws Exception {
    random = new Random(Long.parseLong(arguments[1]));
    try (HikariDataSource pool = Clinic.pool(arguments[0]);
        SessionFactory factory = Clinic.factory(pool)) {
      for (int i = 0; i < Integer.parseInt(arguments[2]); i++) {
        try (AuditScope scope = Audit.scope().actor("user", "user" + i).open();
            Session session = factory.openSession()) {
          transaction(session, i % 10);
        }
      }
      Files.write(Path.of("statements.txt"), Clinic.STATEMENTS);
      try (Connection connection = pool.getConnection()) {
        Files.write(Path.of("tables.txt"), dump(connection, false));
        if (Boolean.getBoolean("envers")) {
          Files.write(Path.of("envers.txt"), dump(connection, true));
        }
      }
    }
  }

  static void transaction(Session session, int kind) {
    session.beginTransaction();
    operations(session);
    if (kind == 3 || kind == 6) {
      session.flush();
      Savepoint savepoint = session.doReturningWork(Connection::setSavepoint);
      operations(session);
      session.flush();
      session.doWork(connection -> connection.rollback(savepoint));
      session.clear();
      if (kind == 6) {
        operations(session);
      }
    } else if (kind == 8) {
      String twice = next("code");
      for (String code :
          List.of(next("code"), twice, twice, next("code"), next("code"))
              .subList(0, 3 + random.nextInt(3))) {
        session.persist(Clinic.visit(++serial, code));
      }
      try {
        session.flush();
        throw new AssertionError("the batch was to fail");
      } catch (PersistenceException expected) {
        session.getTransaction().rollback();
        return;
      }
    }
    if (kind == 5) {
      session.flush();
      session.getTransaction().rollback();
    } else {
      session.getTransaction().commit();
    }
  }

  static void operations(Session session) {
    for (int left = 1 + random.nextInt(6); left > 0; left--) {
      Owner owner = any(session, Owner.class, "id");
      Pet pet = any(session, Pet.class, "id");
      int choice = owner == null ? 0 : pet == null ? 2 : random.nextInt(16);
      if (choice < 2) {
        session.persist(change(change(new Owner())));
      } else if (choice < 4) {
        Pet born = random.nextBoolean() ? new Pet() : new Dog();
        born.name = next("pet");
        born.owner = owner;
        session.persist(born);
      } else if (choice < 9) {
        change(owner);
      } else if (choice == 9) {
        if (!owner.friends.remove(pet)) {
          owner.friends.add(pet);
        }
      } else if (choice == 10) {
        Pet real = (Pet) org.hibernate.Hibernate.unproxy(pet);
        real.owner = random.nextInt(4) == 0 ? null : owner;
        if (real instanceof Dog dog) {
          dog.tricks = ++serial;
        }
      } else if (choice == 11) {
        if (count(session, "Pet p where p.owner.id = " + owner.id) == 0) {
          session.remove(owner);
        }
      } else if (choice == 12) {
        if (count(session, "Owner o join o.friends f where f.id = " + pet.id) == 0) {
          session.remove(pet);
        }
      } else {
        Visit visit = any(session, Visit.class, "code");
        if (choice == 13 || visit == null) {
          session.persist(Clinic.visit(++serial, next("code")));
          session.persist(Clinic.visit(++serial, next("code")));
        } else if (choice == 14) {
          visit.code = next("code");
        } else {
          session.remove(visit);
        }
      }
    }
  }

  static Owner change(Owner owner) {
    switch (random.nextInt(9)) {
      case 0 -> owner.name = random.nextInt(5) == 0 ? null : next("Åse \"");
      case 1 -> {
        owner.password = next("hush");
        owner.ssn = next("hush");
        owner.iban = next("hush");
        owner.notes = next("hush");
      }
      case 2 -> {
        owner.address = owner.address == null ? new Address() : owner.address;
        owner.address.city = next("city");
        owner.address.street = random.nextBoolean() ? next("street") : owner.address.street;
      }
      case 3 -> owner.address = null;
      case 4 -> owner.tags.addAll(List.of(next("tag"), next("tag")));
      case 5 -> owner.tags.stream().sorted().findFirst().ifPresent(owner.tags::remove);
      case 6 -> owner.tags = new HashSet<>(Set.of(next("tag")));
      case 7 -> owner.labels.put("key" + random.nextInt(3), next("label"));
      default -> owner.labels.remove("key" + random.nextInt(3));
    }
    return owner;
  }

  /** Never a proxy, since the callers use its fields. */
  static <T> T any(Session session, Class<T> type, String order) {
    session.flush();
    List<T> all =
        session
            .createQuery("from " + type.getSimpleName() + " e order by e." + order, type)
            .getResultList();
    return all.isEmpty()
        ? null
        : type.cast(org.hibernate.Hibernate.unproxy(all.get(random.nextInt(all.size()))));
  }

  static long count(Session session, String from) {
    return session.createQuery("select count(*) from " + from, Long.class).getSingleResult();
  }

  static String next(String word) {
    return word + ++serial;
  }

  /** Lines of entity, id, field and value; from Envers's tables also its kind of revision. */
  static List<String> dump(Connection connection, boolean envers) throws SQLException {
    List<String> lines = new ArrayList<>();
    for (String spec : COLUMNS) {
      String[] parts = spec.split("\\|");
      for (String field : parts[3].split(",")) {
        String[] pair = field.split("=", 2);
        String kind = !envers ? "''" : parts[1].startsWith("dogs") ? "'1'" : "r.REVTYPE";
        String sql =
            "select %s, %s, %s, %s from %s"
                .formatted(
                    parts[0],
                    parts[2],
                    pair[1].replace(';', ','),
                    kind,
                    parts[1].formatted(envers ? "_AUD" : ""));
        try (Statement statement = connection.createStatement();
            ResultSet rows = statement.executeQuery(sql)) {
          while (rows.next()) {
            lines.add(
                String.join(
                        "|",
                        rows.getString(1),
                        rows.getString(2),
                        pair[0],
                        String.valueOf(rows.getString(3)))
                    + (envers ? "|" + rows.getString(4) : ""));
          }
        }
      }
    }
    return lines;
  }
}
