package dev.auditknot.agent.capture;

import static java.util.Objects.requireNonNull;

import dev.auditknot.agent.capture.OutcomeResult.Settled;
import dev.auditknot.agent.config.Options;
import dev.auditknot.agent.event.Ending;
import dev.auditknot.agent.index.FrameworkIndex;
import dev.auditknot.agent.index.FrameworkIndex.Kind;
import dev.auditknot.agent.integration.Integrations;
import dev.auditknot.agent.integration.Link;
import dev.auditknot.agent.value.Supertypes;
import dev.auditknot.agent.warn.Warnings;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Flow;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;

/** Sees to the record of a call whose return may not be its end, or not its success. */
final class Results {
  /**
   * What a class of result is.
   *
   * @param stage a {@code CompletionStage}
   * @param link the integration that reads it
   * @param unfollowed it ends later, and gives no safe way to see how
   */
  private record Shape(boolean stage, @Nullable Link link, boolean unfollowed) {}

  /**
   * How a call with a callback is followed.
   *
   * @param callback null where its integration is off
   * @param resumed whether the call began earlier, and has only been entered again
   */
  record Watched(@Nullable Callback callback, Completion completion, boolean resumed) {
    /** Records a method that has ended by itself; any other ends in its callback. */
    void exit(@Nullable Object result, @Nullable Throwable thrown) {
      if (resumed) {
        return;
      }
      if (thrown != null || (callback != null && callback.hasEnded(result))) {
        completion.complete(result, thrown);
      } else if (callback == null) {
        completion.giveUp();
      } else {
        completion.goOnElsewhere();
      }
    }
  }

  private static final int MAX_WRAPPERS = 4;

  final OpenCalls openCalls;

  private final Recorder recorder;
  private final Contexts contexts;
  private final Integrations integrations;
  private final Warnings warnings;

  private final ClassValue<Shape> shapes =
      new ClassValue<>() {
        @Override
        protected Shape computeValue(Class<?> type) {
          return new Shape(
              CompletionStage.class.isAssignableFrom(type),
              integrations.linkOf(Kind.RESULT, type),
              isUnfollowed(type));
        }
      };

  private final ClassValue<Link> callbacks =
      new ClassValue<>() {
        @Override
        protected Link computeValue(Class<?> type) {
          return requireNonNull(integrations.linkOf(Kind.CALLBACK, type));
        }
      };

  Results(
      Options options,
      Recorder recorder,
      Contexts contexts,
      Integrations integrations,
      Warnings warnings) {
    this.recorder = recorder;
    this.contexts = contexts;
    this.integrations = integrations;
    this.warnings = warnings;
    this.openCalls = new OpenCalls(options, recorder, warnings);
  }

  /** Records the call now or when its result ends, and gives what the caller is to get. */
  Object finish(Call call, Object result) {
    ResultHandler handler = call.thread.handler;
    if (handler != null && handler.takes(result, call.method().plan)) {
      handler.take(result, openElsewhere(call));
      return result;
    }
    Shape shape = shapes.get(result.getClass());
    if (shape.link == null && !shape.stage && !shape.unfollowed) {
      recorder.finish(call, result, null);
      return result;
    }
    try {
      return follow(call, result, shape);
    } catch (RuntimeException | LinkageError e) {
      String cause = e.getClass().getName();
      giveUp(call, result.getClass().getName() + " that cannot be watched (" + cause + ")");
      return result;
    }
  }

  /** As {@link CallSite#begin}, for a method with a callback, which a new call gets replaced. */
  @Nullable Call enter(
      CallSite site, ThreadState thread, @Nullable Object self, @Nullable Object[] arguments)
      throws ReflectiveOperationException {
    Object given = arguments[arguments.length - 1];
    if (given == null) {
      return site.begin(thread, self, arguments);
    }
    Callback callback = (Callback) callbacks.get(given.getClass()).integration();
    Completion earlier = callback == null ? null : callback.resumed(given);
    if (earlier != null) {
      // On the stack again, so that Audit.current() finds it.
      Call part = thread.pushPart(site.method(), null);
      part.additions = earlier.call().additions();
      part.joined = earlier.call().joined;
      part.watched = new Watched(callback, earlier, true);
      return part;
    }
    Call call = site.begin(thread, self, arguments);
    if (call != null && call.owesRecord()) {
      // Made now, so that the call and its copy share them.
      call.additions();
      Completion completion = open(call);
      call.watched = new Watched(callback, completion, false);
      arguments[arguments.length - 1] =
          callback == null || !completion.isFollowed() ? given : callback.watch(given, completion);
    }
    return call;
  }

  /** The completion of a call that is on this thread's stack. */
  Completion open(Call call) {
    call.readUnlessDone(contexts);
    if (!call.method().plan.role().guardsCode()) {
      // Made now, so that the call and its copy share it.
      call.joined();
    }
    return new Completion(recorder, this, call.copy());
  }

  /** The same, for a call whose work is not done by the time that its method returns. */
  Completion openElsewhere(Call call) {
    Completion completion = open(call);
    completion.goOnElsewhere();
    return completion;
  }

  /** What a value that came later says of its call. */
  Settled settle(@Nullable Object value) {
    Settled settled = value == null ? null : read(value);
    return settled == null ? Settled.value(value) : settled;
  }

  /** Looks through results that hold another, such as a {@code Mono} of a response. */
  private @Nullable Settled read(Object result) {
    Settled settled = null;
    Object value = result;
    for (int i = 0; i < MAX_WRAPPERS && value != null; i++) {
      Link link = shapes.get(value.getClass()).link;
      Settled inner =
          link != null && link.integration() instanceof OutcomeResult reader
              ? reader.settled(value)
              : null;
      settled = inner == null ? settled : inner;
      value =
          inner == null || inner.value() == value || !inner.ending().isSuccess()
              ? null
              : inner.value();
    }
    return settled;
  }

  private Object follow(Call call, Object result, Shape shape) {
    if (shape.stage) {
      return watch(call, result, Results::watchStage);
    }
    Object integration = shape.link == null ? null : shape.link.integration();
    Settled settled = read(result);
    if (settled != null) {
      recorder.finish(call, settled.value(), settled.thrown(), settled.ending());
    } else if (integration instanceof LaterResult later && call.method().plan.mayReplaceResult()) {
      return watch(call, result, later);
    } else if (integration instanceof LaterResult && call.method().plan.role().guardsCode()) {
      // The proxy may call the code only at a subscription, and the code then makes the record.
      return result;
    } else if (shape.link != null && integration == null) {
      // The integration is off, and has said so.
      recorder.finishUnobserved(call, Ending.PENDING);
    } else if (shape.unfollowed || integration instanceof LaterResult) {
      giveUp(call, result.getClass().getName());
    } else {
      recorder.finish(call, result, null);
    }
    return result;
  }

  private Object watch(Call call, Object result, LaterResult watcher) {
    if (call.joined != null) {
      call.joined.mayWorkElsewhere();
    }
    Completion completion = open(call);
    if (!completion.isFollowed()) {
      return result;
    }
    try {
      Object watched = watcher.watch(result, completion);
      // A call that has ended by now has its fate already.
      if (call.joined != null) {
        call.joined.workElsewhere();
      }
      return watched;
    } catch (RuntimeException | LinkageError e) {
      if (completion.withdraw()) {
        throw e;
      }
      return result;
    }
  }

  private void giveUp(Call call, String what) {
    warnings.once(
        call.method().plan.source()
            + " returns a "
            + what
            + ", a shape that is not supported: its records have the outcome pending. Return a CompletionStage,"
            + " declare one of "
            + FrameworkIndex.names(Kind.REPLACEABLE)
            + ", or audit the method that does the work");
    recorder.finishUnobserved(call, Ending.PENDING);
  }

  private static Object watchStage(Object stage, Completion completion) {
    ((CompletionStage<?>) stage)
        .handle(
            (result, thrown) -> {
              completion.complete(result, thrown);
              return Boolean.TRUE;
            });
    return stage;
  }

  private static boolean isUnfollowed(Class<?> type) {
    boolean named = false;
    for (Class<?> supertype : Supertypes.of(type)) {
      named |= FrameworkIndex.has(Kind.UNFOLLOWED_RESULT, supertype.getName());
    }
    return named
        || Future.class.isAssignableFrom(type)
        || Flow.Publisher.class.isAssignableFrom(type);
  }
}
