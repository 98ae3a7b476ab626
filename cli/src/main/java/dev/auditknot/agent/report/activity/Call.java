package dev.auditknot.agent.report.activity;

import dev.auditknot.agent.report.gather.Entry;
import dev.auditknot.agent.report.page.Ref;
import org.jspecify.annotations.Nullable;

/**
 * What the tallies need of an application's record. A text that is not there is null.
 *
 * @param loginName whom a login was for. One that failed has no known actor, and names its resource
 */
public record Call(
    Ref ref,
    long millis,
    String action,
    String outcome,
    @Nullable String actorType,
    @Nullable String actorId,
    @Nullable String impersonatorType,
    @Nullable String impersonatorId,
    @Nullable String loginName,
    @Nullable String address,
    @Nullable String errorKind,
    boolean rolledBack) {

  private static final String LOGIN = "auth.login";

  static Call of(Entry event) {
    String actorId = event.clipped("actor.id");
    String loginName = null;
    if (event.action().equals(LOGIN)) {
      loginName = actorId == null ? event.clipped("resource.id") : actorId;
    }
    return new Call(
        event.ref(),
        event.millis(),
        Entry.clip(event.action()),
        Entry.clip(event.outcome()),
        event.clipped("actor.type"),
        actorId,
        event.clipped("actor.impersonator.type"),
        event.clipped("actor.impersonator.id"),
        loginName,
        event.clipped("remote_addr"),
        event.clipped("error.kind"),
        "rolled_back".equals(event.text("transaction")));
  }

  boolean denied() {
    return outcome.equals("denied");
  }

  boolean failed() {
    return outcome.equals("failure");
  }

  boolean pending() {
    return outcome.equals("pending");
  }

  boolean login() {
    return action.equals(LOGIN);
  }
}
