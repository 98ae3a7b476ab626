package com.example.bank;

import dev.auditknot.ActorId;
import dev.auditknot.Audited;
import dev.auditknot.Detail;
import dev.auditknot.Redaction;
import dev.auditknot.ResourceId;
import dev.auditknot.TenantId;
import java.util.HashMap;
import java.util.Map;

/** The annotations are all the auditing there is: without the agent they do nothing. */
public final class Bank {
  /** What a transfer returns; the record takes its id through the path {@code result.id}. */
  public record Receipt(String id) {}

  private final Map<String, Account> accounts = new HashMap<>();
  private int transfers;

  @Audited(action = "account.open", resource = "account")
  public void open(
      @TenantId String branch,
      @ActorId String user,
      @ResourceId String account,
      @Detail(redact = Redaction.MASK) String card,
      @Detail long deposit) {
    if (accounts.putIfAbsent(account, new Account(user, deposit)) != null) {
      throw new IllegalStateException(account + " is already open");
    }
  }

  @Audited(action = "account.transfer", resource = "account", details = "receipt=result.id")
  public Receipt transfer(
      @TenantId String branch,
      @ActorId String user,
      @ResourceId String from,
      @Detail String to,
      @Detail long amount) {
    Account payer = find(from);
    Account payee = find(to);
    if (!payer.belongsTo(user)) {
      // Recorded as denied; other exceptions are failures.
      throw new SecurityException(user + " does not own " + from);
    }
    payer.pay(payee, amount);
    transfers++;
    return new Receipt("R-" + transfers);
  }

  private Account find(String id) {
    Account account = accounts.get(id);
    if (account == null) {
      throw new IllegalArgumentException("there is no account " + id);
    }
    return account;
  }
}
