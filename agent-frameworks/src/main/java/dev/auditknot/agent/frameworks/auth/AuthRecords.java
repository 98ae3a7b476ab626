package dev.auditknot.agent.frameworks.auth;

import static java.util.Objects.requireNonNull;

import dev.auditknot.Outcome;
import dev.auditknot.Redaction;
import dev.auditknot.agent.capture.Contexts;
import dev.auditknot.agent.capture.Recorder;
import dev.auditknot.agent.config.CaptureOptions;
import dev.auditknot.agent.config.Options;
import dev.auditknot.agent.context.Actor;
import dev.auditknot.agent.context.Context;
import dev.auditknot.agent.event.CallEvent;
import dev.auditknot.agent.event.Details;
import dev.auditknot.agent.event.Ending;
import dev.auditknot.agent.event.Template;
import dev.auditknot.agent.value.Values;
import java.lang.ref.WeakReference;
import java.util.Arrays;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Writes the records of logins, logouts, denials and impersonations, if they are asked for. */
public final class AuthRecords {
  /** For the hooks that serve only these records. */
  public static final String OPTION = "security.audit";

  /** The type of an actor whose only name is its credential. */
  public static final String API_KEY = "api_key";

  /** The ways in which a person logs in once, and then has a session. */
  private static final Set<String> INTERACTIVE =
      Set.of("form", "oauth2", "saml", "remember_me", "password");

  /** The last denial that this thread has recorded, since one exception may pass several hooks. */
  private static final ThreadLocal<@Nullable WeakReference<Throwable>> LAST_DENIAL =
      new ThreadLocal<>();

  final Recorder recorder;
  final Contexts contexts;
  final boolean areOn;

  private final Template userLogin = new Template("auth.login", Actor.USER);
  private final Values values;
  private final Redaction failedNames;
  private final @Nullable RecentLogins recent;

  AuthRecords(Options options, Recorder recorder, Contexts contexts, Values values) {
    this.recorder = recorder;
    this.contexts = contexts;
    this.values = values;
    areOn = options.get(AuthOptions.SECURITY_AUDIT);
    failedNames =
        options
            .get(AuthOptions.FAILED_NAME_REDACT)
            .orElse(options.get(CaptureOptions.ACTOR_REDACT));
    recent =
        options.get(AuthOptions.LOGINS) == AuthOptions.Logins.FIRST
            ? new RecentLogins(System::nanoTime)
            : null;
  }

  public boolean areOn() {
    return areOn;
  }

  public RequestLogins loginsOf(AuthRequest request) {
    return new RequestLogins(this, request);
  }

  /**
   * Credentials have been checked.
   *
   * @param attempt may run the application's code, and gives null if it was no login after all
   * @param refusal says why, if the attempt was refused by an exception
   */
  public void login(Supplier<@Nullable Attempt> attempt, @Nullable Throwable refusal) {
    ask(
        () -> {
          Attempt tried = attempt.get();
          if (tried != null && tried.proven() != null) {
            accept(request(), tried);
          } else if (tried != null) {
            refuse(
                request(),
                tried,
                refusal == null ? Ending.UNAUTHENTICATED : recorder.endingOf(refusal));
          }
        });
  }

  /**
   * A filter has refused the login that is in progress. If that had been accepted, it is now
   * denied; if it had been refused, it has its record.
   */
  public void overturn(Throwable refusal, @Nullable String way) {
    AuthRequest request = request();
    if (request != null && !request.logins().wasRefused()) {
      ask(
          () -> {
            Attempt taken = request.logins().takeBack();
            refuse(
                request,
                taken == null
                    ? Attempt.refused(way, null)
                    : Attempt.refused(taken.way(), taken.name()),
                recorder.endingOf(refusal));
          });
    }
  }

  /** The request's login stands, and nothing else will serve the request. */
  public void settle() {
    AuthRequest request = request();
    if (request != null) {
      request.logins().release();
    }
  }

  /** The request goes no further, even if it is answered with a redirect or a login page. */
  public void stop(@Nullable Throwable refusal) {
    AuthRequest request = request();
    if (request != null) {
      request.conclude(refusal == null ? Ending.UNAUTHENTICATED : recorder.endingOf(refusal));
    }
  }

  /** A logout of nobody is no event. */
  public void logout(Supplier<@Nullable Actor> leaving) {
    ask(
        () -> {
          Actor actor = leaving.get();
          Context known = actor == null ? contexts.current() : contexts.current().withActor(actor);
          if (known.actor() != null) {
            add(new Template("auth.logout", null), Ending.SUCCESS, known, null);
          }
        });
  }

  /**
   * @param denial null where the refusal is no exception
   */
  public void deny(@Nullable Throwable denial) {
    WeakReference<Throwable> last = LAST_DENIAL.get();
    AuthRequest request = areOn ? request() : null;
    if (areOn
        && (denial == null || last == null || !last.refersTo(denial))
        && (request == null || request.logins().isNewDenial(denial))) {
      LAST_DENIAL.set(new WeakReference<>(denial));
      ask(
          () ->
              add(
                  new Template("auth.denied", null),
                  denial == null
                      ? Ending.DENIED
                      : recorder.endingOf(denial).withOutcome(Outcome.DENIED),
                  contexts.current(),
                  null));
    }
  }

  /** Records a denial if the error of a request's handler says that a permission is lacking. */
  public void denyIfRefusal(Throwable error) {
    if (areOn && Objects.equals(Ending.DENIED.kind(), recorder.endingOf(error).kind())) {
      deny(error);
    }
  }

  /** The current actor has tried to act as another user. The record is in their own name. */
  public void impersonate(Supplier<Attempt> target, @Nullable Throwable refusal) {
    ask(
        () -> {
          Attempt tried = target.get();
          addAsImpersonator(
              "auth.impersonate",
              refusal == null ? Ending.SUCCESS : recorder.endingOf(refusal),
              idIn(request(), tried));
        });
  }

  /** The current actor's impersonator is about to be themselves again. */
  public void endImpersonation() {
    ask(
        () -> {
          Actor actor = contexts.current().actor();
          addAsImpersonator(
              "auth.impersonate_end", Ending.SUCCESS, actor == null ? null : actor.id());
        });
  }

  void accept(@Nullable AuthRequest request, Attempt attempt) {
    addLogin(request, attempt, requireNonNull(attempt.proven()), Ending.SUCCESS);
  }

  /** The actor of a refused login is anonymous; the name that was given is the resource. */
  void refuse(@Nullable AuthRequest request, Attempt attempt, Ending ending) {
    addLogin(request, attempt, new Actor(Actor.ANONYMOUS, null, attempt.way(), null), ending);
  }

  void write(RequestLogins.Entry entry) {
    if (entry.accepted() == null || isFirst(entry.accepted(), entry.event().context())) {
      recorder.record(entry::event);
    }
  }

  private void addLogin(
      @Nullable AuthRequest request, Attempt attempt, Actor actor, Ending ending) {
    Object id = idIn(request, attempt);
    boolean ofUser = id != null && (attempt.proven() == null || actor.type().equals(Actor.USER));
    Template template =
        ofUser
            ? userLogin
            : new Template("auth.login", id == null ? null : actor.type().toString());
    // A request may end on a thread that is not serving it.
    Context context =
        request == null || contexts.request() == request ? contexts.current() : request.context();
    CallEvent event = CallEvent.of(template, ending, context.withActor(actor), id, Details.NONE);
    if (request == null) {
      write(new RequestLogins.Entry(event, attempt.proven() == null ? null : attempt));
    } else {
      request.logins().addLogin(event, attempt);
    }
  }

  private @Nullable Object idIn(@Nullable AuthRequest request, Attempt attempt) {
    if (attempt.proven() != null) {
      return attempt.proven().id();
    }
    String name = attempt.name();
    return values.id(
        name,
        name != null && request != null && request.isSecret(name)
            ? Redaction.FINGERPRINT
            : failedNames);
  }

  private void addAsImpersonator(String action, Ending ending, @Nullable Object target) {
    Context context = contexts.current();
    Actor actor = context.actor();
    add(
        new Template(action, Actor.USER),
        ending,
        actor == null || actor.impersonator() == null
            ? context
            : context.withActor(actor.impersonator()),
        target);
  }

  private void add(Template template, Ending ending, Context context, @Nullable Object resourceId) {
    RequestLogins.Entry entry =
        new RequestLogins.Entry(
            CallEvent.of(template, ending, context, resourceId, Details.NONE), null);
    AuthRequest request = request();
    if (request == null) {
      write(entry);
    } else {
      request.logins().add(entry);
    }
  }

  /** A token is told from the same user's others by its fingerprint, which is the session. */
  private boolean isFirst(Attempt attempt, Context context) {
    if (recent == null || INTERACTIVE.contains(String.valueOf(attempt.way()))) {
      return true;
    }
    Actor actor = requireNonNull(attempt.proven());
    boolean isToken = "jwt".equals(attempt.way()) || "bearer".equals(attempt.way());
    Object session = isToken && context.origin() != null ? context.origin().session() : null;
    return recent.isFirst(
        Arrays.asList(attempt.way(), attempt.name(), actor.id(), context.tenant(), session)
            .toString());
  }

  /** Runs the application's code as the agent's own question. A fault counts as a dropped event. */
  private void ask(Runnable recording) {
    if (areOn) {
      recorder.record(
          () -> {
            recording.run();
            return null;
          });
    }
  }

  private @Nullable AuthRequest request() {
    return contexts.request() instanceof AuthRequest request ? request : null;
  }
}
