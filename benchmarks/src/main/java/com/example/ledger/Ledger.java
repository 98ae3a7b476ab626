package com.example.ledger;

import dev.auditknot.ActorId;
import dev.auditknot.Audited;
import dev.auditknot.Detail;
import dev.auditknot.ResourceId;

/** A method that does next to nothing, so that what is measured is the recording of its call. */
public final class Ledger {
  @Audited(action = "account.transfer", resource = "account")
  public long transfer(@ActorId String user, @ResourceId String account, @Detail long amount) {
    return amount + user.length() + account.length();
  }

  @Audited(action = "account.transfer", resource = "account")
  public int transferWithNote(
      @ActorId String user, @ResourceId String account, @Detail String note) {
    return note.length();
  }
}
