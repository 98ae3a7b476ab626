package dev.auditknot.agent.capture;

import dev.auditknot.Delivery;
import dev.auditknot.agent.config.Options;
import dev.auditknot.agent.config.SelectionOptions;
import dev.auditknot.agent.context.Context;
import dev.auditknot.agent.event.CallEvent;
import dev.auditknot.agent.event.Details;
import dev.auditknot.agent.event.Ending;
import dev.auditknot.agent.event.Event;
import dev.auditknot.agent.event.EventQueue;
import dev.auditknot.agent.event.Template;
import dev.auditknot.agent.integration.Integrations;
import dev.auditknot.agent.value.Snapshots;
import dev.auditknot.agent.value.Values;
import dev.auditknot.agent.warn.Warnings;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Makes events of calls, and hands each to the queue as its delivery demands. */
public final class Recorder {
  /** Why a strict call is refused when {@link #start} fails. */
  static final String NOT_WRITTEN = "its audit record could not be written first";

  /** Static, so that the JIT knows its hash, and a call need not look at the object itself. */
  private static final ThreadLocal<ThreadState> THREADS = new ThreadLocal<>();

  final Delivery defaultDelivery;
  final Surroundings surroundings;

  private final EventQueue queue;
  private final Warnings warnings;
  private final Errors errors;
  private final List<Consumer<CallEvent>> listeners = new CopyOnWriteArrayList<>();

  /** Each writes events that are being held back. */
  private final Set<Runnable> holders = ConcurrentHashMap.newKeySet();

  private volatile boolean rehearsed;
  private volatile boolean hasHadListeners;

  /** Spares a program with no event loop a look at the thread for each event. */
  volatile boolean postpones;

  Recorder(
      Options options,
      Values values,
      EventQueue queue,
      Warnings warnings,
      Integrations integrations,
      Surroundings surroundings) {
    this.surroundings = surroundings;
    this.defaultDelivery = options.get(SelectionOptions.DELIVERY);
    this.queue = queue;
    this.warnings = warnings;
    this.errors = new Errors(options, values, warnings, integrations);
  }

  /**
   * Records an event of a framework, with the default delivery. No transaction holds it, since no
   * rollback undoes it. If the maker throws, the event is counted as dropped.
   *
   * @param maker may run the application's code, and gives null if there is no event after all
   */
  public void record(Supplier<@Nullable CallEvent> maker) {

    ThreadState thread = thread();
    boolean wasCapturing = thread.capturing;
    thread.capturing = true;
    try {
      CallEvent event = maker.get();
      if (event != null) {
        deliver(event, defaultDelivery);
      }
    } catch (Throwable t) {
      countLoss(t.getClass());
    } finally {
      thread.capturing = wasCapturing;
    }
  }

  /** Runs the maker as {@link #record} does, for an event that is recorded later. */
  public @Nullable CallEvent make(Supplier<@Nullable CallEvent> maker) {
    ThreadState thread = thread();
    boolean wasCapturing = thread.capturing;
    thread.capturing = true;
    try {
      return maker.get();
    } catch (Throwable t) {
      countLoss(t.getClass());
      return null;
    } finally {
      thread.capturing = wasCapturing;
    }
  }

  /** Under {@code error.message} this runs the application's code. */
  public Ending endingOf(Throwable thrown) {
    return errors.endingOf(thrown);
  }

  /** What a result says that holds this error in place of a value. Rules for its class apply. */
  public OutcomeResult.Settled failure(Object result, @Nullable Object error) {
    return error instanceof Throwable thrown
        ? OutcomeResult.Settled.thrown(thrown)
        : new OutcomeResult.Settled(
            result, null, error == null ? Ending.FAILED : errors.endingOfValue(error));
  }

  /** If the JVM exits first, this is run to write the events that its owner is holding back. */
  public void holdUntilExit(Runnable writer) {
    holders.add(writer);
  }

  public void release(Runnable writer) {
    holders.remove(writer);
  }

  /** The current thread's. */
  ThreadState thread() {
    ThreadState thread = THREADS.get();
    return thread != null && thread.surroundings == surroundings ? thread : newThread();
  }

  /** A JVM has one recorder. Only in tests does a thread go from one to the next. */
  private ThreadState newThread() {
    if (!rehearsed) {
      rehearse();
    }
    ThreadState thread = new ThreadState(surroundings);
    THREADS.set(thread);
    return thread;
  }

  /** Notes when the call begins. False if it is strict and its pending record is not durable. */
  boolean start(Call call, ThreadState thread) {
    call.startNanos = System.nanoTime();
    call.timestampMillis = thread.millisAt(call.startNanos);
    return call.method().delivery != Delivery.STRICT || call.pendingSeq > 0 || writeAhead(call);
  }

  /**
   * Records how the call ended. May run getters, so the thread must be marked as capturing.
   *
   * @param result {@link Snapshots#ABSENT} where there is none
   */
  void finish(Call call, @Nullable Object result, @Nullable Throwable thrown) {
    finish(call, result, thrown, Ending.SUCCESS);
  }

  /**
   * @param returned the ending unless something was thrown
   */
  void finish(Call call, @Nullable Object result, @Nullable Throwable thrown, Ending returned) {
    long durationMicros = microsSinceStart(call);
    AuditedMethod method = call.method();
    Ending ending;
    if (thrown != null) {
      ending = errors.endingOf(thrown);
    } else {
      Ending answered = call.answered;
      ending =
          method.judge(
              answered != null && returned.isSuccess() ? answered : returned, call.inputs, result);
    }
    @Nullable Object[] values =
        method.readAfter(call.values(), call.inputs, thrown == null ? result : Snapshots.ABSENT);
    CallEvent event = call.event(ending, values, durationMicros);
    if (call.joined == null) {
      deliver(event, method.delivery, call.gate);
    } else {
      deliver(event, method.delivery, call.joined.fate(), call.gate);
    }
  }

  /** Records a call whose end nobody saw, and for whose record nobody waits. */
  void finishUnobserved(Call call, Ending ending) {
    CallEvent event = call.event(ending, call.values(), CallEvent.NO_DURATION);
    boolean saidAlready = call.pendingSeq > 0 && event.ending().equals(Ending.PENDING);
    if (!saidAlready) {
      deliver(event, Delivery.ASYNC, call.gate);
    }
  }

  /** Delivers the event once each of its transactions has ended. */
  void deliver(CallEvent event, Delivery delivery, Fate fate, @Nullable Gate gate) {
    if (fate.awaited().isEmpty()) {
      deliver(event.withEnding(fate.settle(event.ending())), delivery, gate);
    } else {
      fate.awaited().get(0).hold(event, delivery, fate, gate);
    }
  }

  /** Delivers the event once the proxy in front of its call has returned. */
  void deliver(CallEvent event, Delivery delivery, @Nullable Gate gate) {
    if (gate == null) {
      deliver(event, delivery);
    } else {
      gate.pass(event, delivery);
    }
  }

  void touchQueue() {
    queue.stats();
  }

  /** For shutdown. */
  void releaseHeld() {
    for (Runnable writer : holders) {
      writer.run();
    }
  }

  /** Every finished event takes this way. */
  void deliver(CallEvent event, Delivery delivery) {
    List<Runnable> postponed = postpones ? thread().postponed : null;
    if (postponed == null) {
      submit(event, delivery);
    } else if (postponed.isEmpty() && delivery == Delivery.ASYNC && queue.offer(event)) {
      tell(event);
    } else {
      postponed.add(() -> submit(event, delivery));
    }
  }

  private void submit(CallEvent event, Delivery delivery) {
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
  void countLoss(Class<? extends Throwable> cause) {
    queue.countCaptureFailure();
    try {
      warnings.limited(
          "capture", "a call could not be recorded and is counted as dropped: " + cause.getName());
    } catch (StackOverflowError e) {
      // Thrown on, it would be counted again. The gap record tells of the loss.
    }
  }

  /** Shows the listener each event as it is queued, until the result is run. */
  Runnable listen(Consumer<CallEvent> listener) {
    listeners.add(listener);
    hasHadListeners = true;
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
    if (hasHadListeners) {
      for (Consumer<CallEvent> listener : listeners) {
        listener.accept(event);
      }
    }
  }

  private static long microsSinceStart(Call call) {
    return Math.max(0, System.nanoTime() - call.startNanos) / 1000;
  }
}
