package dev.auditknot.agent.report.activity;

import dev.auditknot.agent.report.gather.Period;
import dev.auditknot.agent.report.gather.Top;
import dev.auditknot.agent.report.page.Block;
import dev.auditknot.agent.report.page.Block.Fact;
import dev.auditknot.agent.report.page.Document.Section;
import dev.auditknot.agent.report.page.Table;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** What the application's records show: who did what, and what was refused. */
public final class Activity {
  private static final String ACTOR = "actor_type:Actor type|actor_id:Actor";
  private static final String ACTION = "action:Action";

  private final Counts all = new Counts();
  private final Counts logins = new Counts();
  private final Series denied = new Series();
  private final Series failed = new Series();
  private final Tally byActor = new Tally();
  private final Tally byAction = new Tally();
  private final Tally byBoth = new Tally();
  private final Tally impersonations = new Tally();
  private final Tally loginsByName = new Tally();
  private final Tally refusedLogins = new Tally();
  private final Tally denials = new Tally();
  private final Tally failures = new Tally();
  private final Bursts bursts = new Bursts();
  private final Top<Call> unfinished =
      new Top<>(Comparator.comparingLong(Call::millis).thenComparingLong(call -> call.ref().seq()));
  private long logouts;
  private long rolledBack;

  public void accept(Call call) {
    all.add(call);
    byActor.add(call, call.actorType(), call.actorId());
    byAction.add(call, call.action());
    byBoth.add(call, call.actorType(), call.actorId(), call.action());
    if (call.impersonatorType() != null) {
      impersonations.add(
          call, call.impersonatorType(), call.impersonatorId(), call.actorType(), call.actorId());
    }
    bursts.accept(call);
    if (call.login()) {
      logins.add(call);
      (call.denied() || call.failed() ? refusedLogins : loginsByName).add(call, call.loginName());
    }
    logouts += call.action().equals("auth.logout") ? 1 : 0;
    rolledBack += call.rolledBack() ? 1 : 0;
    if (call.denied()) {
      denied.add(call.millis());
      denials.add(call, call.actorType(), call.actorId(), call.action());
    } else if (call.failed()) {
      failed.add(call.millis());
      failures.add(call, call.action(), call.errorKind());
    } else if (call.pending()) {
      unfinished.add(call);
    }
  }

  public boolean isEmpty() {
    return all.calls == 0;
  }

  /** Call it once, after the last call and before the sections. */
  public List<Fact> finish() {
    return List.of(
        new Fact("calls", "Calls recorded", all.calls),
        new Fact("denied", "Denied", all.denied),
        new Fact("failed", "Failed", all.failed),
        new Fact("no_outcome", "With no outcome", all.pending),
        new Fact("bursts", "Bursts of denials", bursts.finish()));
  }

  public Section logins(Period period) {
    long refused = logins.denied + logins.failed;
    return new Section(
        "logins",
        "Logins",
        new Block.Text(
            "These are the records with the actions auth.login and auth.logout. An application that records its logins under another action shows them under Activity; one that records none shows none."),
        new Block.Figures(
            new Fact("succeeded", "Logins", logins.calls - refused - logins.pending),
            new Fact("refused", "Failed or denied", refused),
            new Fact("logouts", "Logouts", logouts)),
        new Block.Chart("over_time", "Login attempts", logins.overTime(period)),
        refusedLogins.table(
            "refused_by_name",
            "Failed or denied logins, by the name that was tried",
            "name:Name",
            Tally.Shape.CALLS,
            period),
        loginsByName.table(
            "by_name", "Other logins, by name", "name:Name", Tally.Shape.CALLS, period));
  }

  public Section refusals(Period period) {
    List<Block> blocks = new ArrayList<>(bursts.blocks());
    blocks.add(new Block.Chart("denied_over_time", "Denied calls", denied.over(period)));
    blocks.add(
        denials.table(
            "denied",
            "Denials by actor and action",
            ACTOR + "|" + ACTION,
            Tally.Shape.CALLS,
            period));

    blocks.add(new Block.Chart("failed_over_time", "Failed calls", failed.over(period)));
    blocks.add(
        failures.table(
            "failed",
            "Failures by action and kind",
            ACTION + "|error_kind:Kind",
            Tally.Shape.CALLS,
            period));
    return new Section("denials", "Denials and failures", blocks);
  }

  public Section activity(Period period) {
    return new Section(
        "activity",
        "Activity",
        new Block.Text(
            "A strict call has a pending record and one with its outcome, and counts once. Actors are told apart by type and id. Each small chart spans the period, and has a scale of its own."),
        new Block.Figures(new Fact("rolled_back", "Calls rolled back", rolledBack)),
        new Block.Chart("over_time", "Calls", all.overTime(period)),
        byAction.table("by_action", "By action", ACTION, Tally.Shape.OUTCOMES, period),
        byActor.table("by_actor", "By actor", ACTOR, Tally.Shape.OUTCOMES, period),
        byBoth.table(
            "by_actor_and_action",
            "By actor and action",
            ACTOR + "|" + ACTION,
            Tally.Shape.CALLS,
            period),
        impersonations.table(
            "impersonations",
            "Calls that somebody made in another's name",
            "impersonator_type:Impersonator type|impersonator_id:Impersonator|" + ACTOR,
            Tally.Shape.OUTCOMES,
            period),
        unfinished.table(
            "no_outcome",
            "Calls with no recorded outcome, which may or may not have taken effect",
            "ts:Began|" + ACTOR + "|" + ACTION + "|record:Record",
            call ->
                Table.row(
                    Instant.ofEpochMilli(call.millis()),
                    call.actorType(),
                    call.actorId(),
                    call.action(),
                    call.ref())));
  }
}
