package com.acme.rules;

import com.acme.rules.quiet.Vault;
import dev.auditknot.Audited;
import dev.auditknot.NotAudited;
import java.util.List;
import java.util.function.Supplier;

/** Code that is selected by options. */
public final class Shop {
  @interface Command {}

  @Command
  @interface AdminCommand {}

  public enum Size {
    LARGE
  }

  interface Repository {
    void deleteById(String id);

    void deleteAll();
  }

  static final class Orders implements Repository, AutoCloseable {
    Orders(String region) {}

    @Override
    public void deleteById(String id) {}

    @Override
    public void deleteAll() {}

    @Override
    public void close() {}
  }

  public void order(
      String item, int count, Size size, String password, List<String> notes, String card) {
    Supplier<String> lambda = () -> item;
    lambda.get();
    new Shop().toString();
  }

  public String getName() {
    return "shop";
  }

  @NotAudited
  public void ping() {}

  @Audited(
      action = "from.annotation",
      resource = "refund",
      details = {"kept=arg0", "why=arg0"})
  @AdminCommand
  void refund(String id, String reason) {}

  @AdminCommand
  void restock() {}

  private void price(String item) {}

  private void price(long item, String... options) {}

  @Override
  public String toString() {
    return getName();
  }

  public static void main(String[] arguments) {
    Shop shop = new Shop();
    shop.order("tea", 2, Size.valueOf("LARGE"), "hunter2", List.of(), "4111111111111111");
    shop.ping();
    shop.refund("R-1", "broken");
    shop.restock();
    shop.price("tea");
    shop.price(1, "a");
    try (Orders orders = new Orders("eu")) {
      orders.deleteById("O-1");
      orders.deleteAll();
    }
    new Vault().count();
    new Vault().open();
  }
}
