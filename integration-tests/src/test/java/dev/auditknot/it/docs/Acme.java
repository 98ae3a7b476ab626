package dev.auditknot.it.docs;

import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;

/** The programs that the pages speak of, made around the README's annotated method. */
final class Acme {
  private static final String BANK =
      """
      public class Bank {
        %s
        public void close(String account) {}
        public static void main(String[] arguments) { new Bank().transfer("alice", "A-1", 250); }
      }
      """;

  private static final String APP =
      """
      public class App {
        public static void main(String[] arguments) {
          for (int amount = 1; amount <= 300; amount++) {
            new Bank().transfer(amount % 2 == 0 ? "alice" : "u-1400", "A-1400", amount * 3);
          }
          new com.acme.billing.Invoices().send();
          Audit.event("order.resize").resource("Order", "1").change("quantity", 3, 5).record();
          for (String user : List.of("mallory", "u-1400", "mallory")) {
            Audit.event("auth.login").actor("user", user).outcome(Outcome.DENIED).record();
          }
          if (arguments.length > 0 && Audit.flush()) {
            Runtime.getRuntime().halt(0);
          }
        }
      }
      """;

  private Acme() {}

  static Map<String, String> bank() {
    String method = Page.named("README.md").block("java", "@Audited").text();
    return new HashMap<>(
        Map.of(
            "com.acme.Bank",
            BANK.formatted(Javac.withBody(method)),
            "com.acme.Receipt",
            "public record Receipt(String id) {}"));
  }

  /** Makes one transfer. The API is not in it, as annotations alone do not need it. */
  static void bankJar(Path jar) throws IOException {
    Path classes = jar.resolveSibling("bank-classes");
    Javac.compile(classes, bank());
    Javac.jar(jar, "com.acme.Bank", classes);
  }

  /** Fills more than a segment of 64 KB. With an argument it ends as in a crash. */
  static void appJar(Path jar) throws IOException {
    Path classes = jar.resolveSibling("app-classes");
    Map<String, String> sources = bank();
    sources.put("com.acme.App", APP);
    sources.put("com.acme.billing.Invoices", "public class Invoices { public void send() {} }");
    Javac.compile(classes, sources);
    Javac.jar(jar, "com.acme.App", classes, Javac.API);
  }
}
