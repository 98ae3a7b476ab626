package dev.auditknot.agent.context.security;

import dev.auditknot.Delivery;
import dev.auditknot.Outcome;
import dev.auditknot.agent.capture.call.CallStack;
import dev.auditknot.agent.capture.call.Recorder;
import dev.auditknot.agent.capture.encode.Actor;
import dev.auditknot.agent.capture.encode.CallEvent;
import dev.auditknot.agent.capture.encode.Context;
import dev.auditknot.agent.capture.encode.Details;
import dev.auditknot.agent.capture.encode.Ending;
import dev.auditknot.agent.capture.encode.Template;
import dev.auditknot.agent.config.Options;
import dev.auditknot.agent.config.SelectionOptions;
import dev.auditknot.agent.context.hook.Hook;
import dev.auditknot.agent.context.servlet.Requests;
import java.lang.ref.WeakReference;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Spring Security's logins, logouts and denials. They are taken where they happen, because an
 * application need not publish them.
 */
public final class SecurityEvents {
  /** Set inside a provider manager, which may ask its parent. */
  private static final ThreadLocal<@Nullable Boolean> AUTHENTICATING = new ThreadLocal<>();

  /** One exception may pass several hooks. */
  private static final ThreadLocal<@Nullable WeakReference<Throwable>> LAST_DENIAL =
      new ThreadLocal<>();

  private final Template login = new Template("auth.login", null);
  private final Template namedLogin = new Template("auth.login", "user");
  private final Template logout = new Template("auth.logout", null);
  private final Template denied = new Template("auth.denied", null);
  private final Recorder recorder;
  private final Authentications authentications;
  private final Delivery delivery;

  public SecurityEvents(Options options, Recorder recorder, Authentications authentications) {
    this.recorder = recorder;
    this.authentications = authentications;
    this.delivery = options.get(SelectionOptions.DELIVERY);
  }

  /** Around {@code authenticate}. */
  public Hook login() {
    return (manager, arguments) -> {
      Object claim = arguments[0];
      if (claim == null || AUTHENTICATING.get() != null) {
        return null;
      }
      AUTHENTICATING.set(true);
      return (result, thrown) -> {
        AUTHENTICATING.remove();
        record(context -> login(context, claim, result, thrown));
      };
    };
  }

  /** Before the handler that forgets the user. A logout of nobody is no event. */
  public Hook logout() {
    return (handler, arguments) -> {
      record(
          context -> {
            Actor actor = authentications.actor(arguments[2]);
            Context known = actor == null ? context : context.withActor(actor);
            return known.actor() == null
                ? null
                : CallEvent.of(logout, Ending.SUCCESS, known, null, Details.NONE);
          });
      return null;
    };
  }

  /** Before a method that takes the request first and the exception last. */
  public Hook deniedRequest() {
    return (handler, arguments) -> {
      // An error page that is itself protected would make a second denial of each first.
      if (arguments[arguments.length - 1] instanceof Throwable denial
          && !Requests.isErrorDispatch(arguments[0])) {
        deny(denial);
      }
      return null;
    };
  }

  /** Around the handler that throws for {@code @PreAuthorize} and its like. */
  public Hook deniedMethod() {
    return (handler, arguments) ->
        (result, thrown) -> {
          if (thrown != null) {
            deny(thrown);
          }
        };
  }

  /** Who fails to log in is nobody known; the name that they tried is the resource. */
  private CallEvent login(
      Context context, Object claim, @Nullable Object result, @Nullable Throwable thrown) {
    Actor proven = thrown == null ? authentications.actor(result) : null;
    Actor actor =
        proven == null ? new Actor("anonymous", null, authentications.way(claim), null) : proven;
    Object name = proven == null ? authentications.claimedName(claim) : proven.id();
    Ending ending = thrown == null ? Ending.SUCCESS : recorder.endingOf(thrown);
    return CallEvent.of(
        name == null ? login : namedLogin, ending, context.withActor(actor), name, Details.NONE);
  }

  private void deny(Throwable denial) {
    WeakReference<Throwable> last = LAST_DENIAL.get();
    if (last == null || !last.refersTo(denial)) {
      LAST_DENIAL.set(new WeakReference<>(denial));
      record(
          context -> {
            Ending ending = recorder.endingOf(denial).withOutcome(Outcome.DENIED);
            return CallEvent.of(denied, ending, context, null, Details.NONE);
          });
    }
  }

  /** No rollback undoes these, so no transaction holds them. */
  private void record(Function<Context, @Nullable CallEvent> maker) {
    CallStack stack = recorder.stack();
    boolean wasCapturing = stack.capturing;
    stack.capturing = true;
    try {
      CallEvent event = maker.apply(recorder.context(stack));
      if (event != null) {
        recorder.deliver(event, delivery);
      }
    } catch (Throwable t) {
      recorder.countLoss(t.getClass());
    } finally {
      stack.capturing = wasCapturing;
    }
  }
}
