package com.acme.weave;

import com.google.common.base.Splitter;
import com.google.common.collect.ImmutableSortedMultiset;
import com.google.common.collect.Lists;
import com.google.common.hash.Hashing;
import com.google.common.math.LongMath;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.apache.commons.lang.StringUtils;
import org.apache.commons.lang.builder.HashCodeBuilder;

/** Works H2, Guava and a library of Java 1.2 class files, then has the JVM verify all of them. */
public final class Workload {
  private Workload() {}

  public static void main(String[] jars) throws Exception {
    sql();
    List<String> words = Splitter.on(',').trimResults().splitToList("b, a, b, c");
    System.out.println(ImmutableSortedMultiset.copyOf(words));
    System.out.println(Hashing.murmur3_128().hashUnencodedChars("audit"));
    System.out.println(LongMath.binomial(40, 20));
    System.out.println(Lists.transform(words, StringUtils::reverse));
    System.out.println(new HashCodeBuilder().append(1L).append(2.0).toHashCode());
    for (String jar : jars) {
      try (ZipFile zip = new ZipFile(jar)) {
        zip.stream().map(ZipEntry::getName).sorted().forEach(Workload::verify);
      }
    }
  }

  private static void sql() throws SQLException {
    try (Connection connection = DriverManager.getConnection("jdbc:h2:mem:");
        Statement statement = connection.createStatement()) {
      statement.execute("create table t(id int primary key, name varchar(9), price decimal(9,2))");
      statement.execute(
          "insert into t select x, 'n' || mod(x, 3), x / 4.0 from system_range(1,30)");
      statement.execute("update t set price = price * 2 where id > 20");
      ResultSet rows = statement.executeQuery("select name, sum(price) from t group by name");
      while (rows.next()) {
        System.out.println(rows.getString(1) + " " + rows.getBigDecimal(2));
      }
      statement.execute("insert into t values (1, 'again', 0)");
    } catch (SQLException e) {
      e.printStackTrace(System.out);
    }
  }

  /** Reflection links the class, which verifies it, and runs none of its code. */
  private static void verify(String entry) {
    if (entry.endsWith(".class") && !entry.contains("-")) {
      String name = entry.substring(0, entry.length() - ".class".length()).replace('/', '.');
      try {
        Class.forName(name, false, Workload.class.getClassLoader()).getDeclaredConstructors();
      } catch (ClassNotFoundException | NoClassDefFoundError e) {
        System.out.println("needs an optional library: " + name);
      }
    }
  }
}
