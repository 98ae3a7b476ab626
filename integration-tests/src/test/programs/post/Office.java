package com.acme;

import dev.auditknot.Audited;

/** A framework that the agent has never heard of, and its application. */
public class Office {
  public record Letter(int number, String sender, boolean stamped) {}

  public record Receipt(boolean accepted, String text) {}

  @Audited(action = "sort", details = "text=result")
  static Receipt sort(Letter letter) {
    return new Receipt(letter.stamped(), letter.stamped() ? "sorted" : "returned");
  }

  public void deliver(Letter letter) {
    sort(letter);
  }

  public static void main(String[] arguments) {
    new Office().deliver(new Letter(1, "ann", true));
    new Office().deliver(new Letter(2, "bob", false));
  }
}
