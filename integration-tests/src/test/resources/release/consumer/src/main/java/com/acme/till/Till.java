package com.acme.till;

import dev.auditknot.ActorId;
import dev.auditknot.Audit;
import dev.auditknot.Audited;
import dev.auditknot.Detail;

/** Writes enough to fill a segment, so that reading it takes zstd. */
public final class Till {
  @Audited(action = "sale.ring_up")
  static void ringUp(@ActorId String clerk, @Detail long cents) {}

  public static void main(String[] arguments) {
    ringUp("alice", 250);
    for (int i = 0; i < 300; i++) {
      ringUp("bob", i);
    }
    Audit.event("till.close").actor("user", "alice").detail("cents", 45_100).record();
  }
}
