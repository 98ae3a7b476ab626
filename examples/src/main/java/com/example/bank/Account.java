package com.example.bank;

final class Account {
  private final String owner;
  private long balance;

  Account(String owner, long balance) {
    this.owner = owner;
    this.balance = balance;
  }

  boolean belongsTo(String user) {
    return owner.equals(user);
  }

  void pay(Account payee, long amount) {
    if (amount <= 0 || amount > balance) {
      throw new IllegalArgumentException("cannot pay " + amount + " out of " + balance);
    }
    balance -= amount;
    payee.balance += amount;
  }
}
