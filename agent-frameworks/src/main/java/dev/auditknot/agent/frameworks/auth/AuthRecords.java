package dev.auditknot.agent.frameworks.auth;

import dev.auditknot.Outcome;
import dev.auditknot.agent.capture.Contexts;
import dev.auditknot.agent.capture.Recorder;
import dev.auditknot.agent.context.Actor;
import dev.auditknot.agent.context.Context;
import dev.auditknot.agent.event.CallEvent;
import dev.auditknot.agent.event.Details;
import dev.auditknot.agent.event.Ending;
import dev.auditknot.agent.event.Template;
import java.lang.ref.WeakReference;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Writes the records of logins, logouts and denials. */
public final class AuthRecords {
  /** For the hooks that serve only these records. */
  public static final String OPTION = "security.audit";

  /** One exception may pass several hooks. */
  private static final ThreadLocal<@Nullable WeakReference<Throwable>> LAST_DENIAL =
      new ThreadLocal<>();

  private final Template login = new Template("auth.login", null);
  private final Template namedLogin = new Template("auth.login", "user");
  private final Template logout = new Template("auth.logout", null);
  private final Template denied = new Template("auth.denied", null);
  private final Recorder recorder;
  private final Contexts contexts;

  /**
   * Who has tried to log in. One who fails is nobody known.
   *
   * @param name the snapshot of the name that was tried, if it is no secret
   */
  public record Attempt(Actor actor, @Nullable Object name) {}

  AuthRecords(Recorder recorder, Contexts contexts) {
    this.recorder = recorder;
    this.contexts = contexts;
  }

  /**
   * @param refusal null if the login was accepted
   */
  public void login(Supplier<Attempt> attempt, @Nullable Throwable refusal) {
    recorder.record(
        () -> {
          Attempt tried = attempt.get();
          return CallEvent.of(
              tried.name == null ? login : namedLogin,
              refusal == null ? Ending.SUCCESS : recorder.endingOf(refusal),
              contexts.current().withActor(tried.actor),
              tried.name,
              Details.NONE);
        });
  }

  /** A logout of nobody is no event. */
  public void logout(Supplier<@Nullable Actor> leaving) {
    recorder.record(
        () -> {
          Actor actor = leaving.get();
          Context known = actor == null ? contexts.current() : contexts.current().withActor(actor);
          return known.actor() == null
              ? null
              : CallEvent.of(logout, Ending.SUCCESS, known, null, Details.NONE);
        });
  }

  public void deny(Throwable denial) {
    WeakReference<Throwable> last = LAST_DENIAL.get();
    if (last == null || !last.refersTo(denial)) {
      LAST_DENIAL.set(new WeakReference<>(denial));
      recorder.record(
          () -> {
            Ending ending = recorder.endingOf(denial).withOutcome(Outcome.DENIED);
            return CallEvent.of(denied, ending, contexts.current(), null, Details.NONE);
          });
    }
  }
}
