package com.acme;

import com.zaxxer.hikari.HikariDataSource;
import org.hibernate.Session;

/** One transaction that creates a great many entities. */
public class Million {
  public static void main(String[] arguments) {
    try (HikariDataSource pool = Clinic.pool(arguments[0]);
        Session session = Clinic.factory(pool).openSession()) {
      session.beginTransaction();
      for (int i = 1; i <= Integer.parseInt(arguments[1]); i++) {
        session.persist(Clinic.visit(i, null));
        if (i % 1000 == 0) {
          session.flush();
          session.clear();
        }
      }
      session.getTransaction().commit();
    }
  }
}
