package dev.auditknot.agent.capture.call;

import dev.auditknot.Delivery;
import dev.auditknot.agent.capture.encode.CallEvent;
import dev.auditknot.agent.capture.encode.Context;
import dev.auditknot.agent.capture.encode.Details;
import dev.auditknot.agent.capture.encode.Ending;
import dev.auditknot.agent.capture.encode.Template;
import dev.auditknot.agent.capture.value.Cut;
import dev.auditknot.agent.capture.value.Values;
import dev.auditknot.agent.config.Options;
import dev.auditknot.agent.event.Event;
import dev.auditknot.agent.event.EventQueue;
import dev.auditknot.agent.warn.Warnings;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Makes events of calls, and hands each to the queue as its delivery demands. */
public final class Recorder {
  /** Why a strict call is refused when {@link #start} fails. */
  public static final String NOT_WRITTEN = "its audit record could not be written first";

  /** The transactions that hold events. */
  final Set<Transaction> holding = ConcurrentHashMap.newKeySet();

  private final EventQueue queue;
  private final Warnings warnings;
  private final Errors errors;
  private final List<Consumer<CallEvent>> listeners = new CopyOnWriteArrayList<>();

  private volatile boolean rehearsed;

  /** Null for as long as the application has loaded no framework. */
  private volatile @Nullable Surroundings surroundings;

  @SuppressWarnings("ThreadLocalUsage") // A JVM has one recorder, for good.
  private final ThreadLocal<CallStack> stacks =
      new ThreadLocal<>() {
        @Override
        protected CallStack initialValue() {
          if (!rehearsed) {
            rehearse();
          }
          return new CallStack();
        }
      };

  public Recorder(Options options, Values values, EventQueue queue, Warnings warnings) {
    this.queue = queue;
    this.warnings = warnings;
    this.errors = new Errors(options, values, warnings);
  }

  /** The current thread's. */
  public CallStack stack() {
    return stacks.get();
  }

  public void surroundWith(Surroundings frameworks) {
    surroundings = frameworks;
  }

  /** Who is acting on the current thread, whose stack this is. */
  public Context context(CallStack stack) {
    Context scope = stack.scopes().context();
    Surroundings around = surroundings;
    if (around == null) {
      return scope;
    }
    boolean wasCapturing = stack.capturing;
    stack.capturing = true;
    try {
      return around.complete(scope);
    } finally {
      stack.capturing = wasCapturing;
    }
  }

  /** The current thread's context, for another thread. */
  public Context carried() {
    return context(stack()).asCarried();
  }

  /** The one that the current thread's records get. */
  public @Nullable String correlationId() {
    Context scope = stack().scopes().context();
    Surroundings around = surroundings;
    if (scope.correlationId() != null || scope.carried() || around == null) {
      return Objects.toString(Cut.unwrap(scope.correlationId()), null);
    }
    return around.correlationId();
  }

  /** Under {@code error.message} this runs the application's code. */
  public Ending endingOf(Throwable thrown) {
    return errors.endingOf(thrown);
  }

  /** Notes when the call begins. False if it is strict and its pending record is not durable. */
  public boolean start(Call call, CallStack stack) {
    call.startNanos = System.nanoTime();
    call.timestampMillis = stack.clock.millisAt(call.startNanos);
    call.pendingSeq = 0;
    return call.method().plan.delivery() != Delivery.STRICT || writeAhead(call);
  }

  /**
   * Records how the call ended. May run getters, so the thread must be marked as capturing.
   *
   * @param result {@link Snapshots#ABSENT} where there is none
   */
  public void finish(Call call, @Nullable Object result, @Nullable Throwable thrown) {
    long durationMicros = microsSinceStart(call);
    AuditedMethod method = call.method();
    CallEvent event =
        thrown == null
            ? call.event(Ending.SUCCESS, method.readAfter(call.values(), result), durationMicros)
            : call.event(errors.endingOf(thrown), call.values(), durationMicros);
    deliver(event, method.plan.delivery(), call.transaction);
  }

  /** Records that the call was called off. */
  public void cancel(Call call) {
    deliver(
        call.event(Ending.CANCELLED, call.values(), microsSinceStart(call)),
        call.method().plan.delivery(),
        call.transaction);
  }

  /** Records a call whose end nobody saw, and for whose record nobody waits. */
  public void finishUnobserved(Call call, Ending ending) {
    CallEvent event = call.event(ending, call.values(), CallEvent.NO_DURATION);
    boolean saidAlready = call.pendingSeq > 0 && event.ending().equals(Ending.PENDING);
    if (!saidAlready) {
      deliver(event, Delivery.ASYNC);
    }
  }

  /** Delivers the event when its transaction ends, or now if there is none. */
  public void deliver(CallEvent event, Delivery delivery, @Nullable Transaction transaction) {
    if (transaction == null) {
      deliver(event, delivery);
    } else {
      transaction.hold(event, delivery);
    }
  }

  /** For shutdown: writes the events of transactions that have not ended. */
  public void releaseHeld() {
    for (Transaction transaction : holding) {
      transaction.writeEarly();
    }
  }

  /** Every finished event takes this way. */
  public void deliver(CallEvent event, Delivery delivery) {
    if (delivery == Delivery.ASYNC) {
      queue.submit(event);
    } else {
      queue.submitAndSync(event);
    }
    tell(event);
  }

  /**
   * Counts an event that could not be built. Only the cause's class is told, for fear of secrets.
   */
  public void countLoss(Class<? extends Throwable> cause) {
    queue.countCaptureFailure();
    try {
      warnings.limited(
          "capture", "a call could not be recorded and is counted as dropped: " + cause.getName());
    } catch (StackOverflowError e) {
      // Thrown on, it would be counted again. The gap record tells of the loss.
    }
  }

  /** Shows the listener each event as it is queued, until the result is run. */
  public Runnable listen(Consumer<CallEvent> listener) {
    listeners.add(listener);
    return () -> listeners.remove(listener);
  }

  /**
   * Loads what the end of a call needs, at the beginning of the first. That end may come with the
   * stack exhausted, and a class whose initialiser overflows stays broken for good.
   */
  private void rehearse() {
    Ending ending = errors.endingOf(new StackOverflowError());
    @Nullable Object[] values = {0L};
    Event event =
        new CallEvent(new Template("", null), 0, 0, 0, ending, Context.EMPTY, values, Details.NONE);
    rehearsed = event.weightBytes() > 0;
  }

  private boolean writeAhead(Call call) {
    CallEvent pending = call.event(Ending.PENDING, call.values(), CallEvent.NO_DURATION);
    call.pendingSeq = queue.writeAhead(pending, pending::refused);
    if (call.pendingSeq == 0) {
      return false;
    }
    tell(pending);
    // The wait for the disk is not the method's time.
    call.startNanos = System.nanoTime();
    return true;
  }

  private void tell(CallEvent event) {
    if (!listeners.isEmpty()) {
      for (Consumer<CallEvent> listener : listeners) {
        listener.accept(event);
      }
    }
  }

  private static long microsSinceStart(Call call) {
    return Math.max(0, System.nanoTime() - call.startNanos) / 1000;
  }
}
