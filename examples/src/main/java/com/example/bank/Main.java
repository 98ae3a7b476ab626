package com.example.bank;

/** A morning at the bank: two new accounts, a transfer, an overdraft and an attempted theft. */
public final class Main {
  private static final String BRANCH = "north";

  private Main() {}

  public static void main(String[] arguments) {
    Bank bank = new Bank();
    bank.open(BRANCH, "alice", "A-1", "4111111111111111", 1000);
    bank.open(BRANCH, "bob", "B-2", "5555555555554444", 50);

    transfer(bank, "alice", "A-1", "B-2", 250);
    transfer(bank, "bob", "B-2", "A-1", 9000);
    transfer(bank, "mallory", "A-1", "B-2", 700);
  }

  private static void transfer(Bank bank, String user, String from, String to, long amount) {
    String result;
    try {
      result = "receipt " + bank.transfer(BRANCH, user, from, to, amount).id();
    } catch (IllegalArgumentException | SecurityException e) {
      result = "refused, " + e.getMessage();
    }
    System.out.println(user + " sends " + amount + " from " + from + " to " + to + ": " + result);
  }
}
