package dev.auditknot.agent.boot;

import dev.auditknot.agent.event.Event;
import dev.auditknot.agent.event.EventQueue;
import dev.auditknot.agent.process.Daemons;
import dev.auditknot.agent.warn.Warnings;
import dev.auditknot.trail.format.SystemRecord;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.LongFunction;

/**
 * Registers the MBean when the application first uses the queue, or after a while. Starting JMX
 * also starts {@code java.util.logging}, which the application may want to configure in {@code
 * main}.
 */
final class LateMBean implements EventQueue {
  private static final long LATEST_SECONDS = 10;
  private static final long PATIENCE_SECONDS = 5;

  private final EventQueue queue;
  private final CountDownLatch wanted = new CountDownLatch(1);
  private final CountDownLatch registered = new CountDownLatch(1);

  private LateMBean(EventQueue queue) {
    this.queue = queue;
  }

  static EventQueue over(EventQueue queue, Warnings warnings) {
    LateMBean late = new LateMBean(queue);
    Runnable registration =
        () -> {
          awaitAtMost(late.wanted, LATEST_SECONDS);
          Counters.register(queue, warnings);
          late.registered.countDown();
        };
    Daemons.create("auditknot-jmx", registration).start();
    return late;
  }

  @Override
  public void submit(Event event) {
    used().submit(event);
  }

  @Override
  public boolean offer(Event event) {
    return used().offer(event);
  }

  @Override
  public void submitAndSync(Event event) {
    used().submitAndSync(event);
  }

  @Override
  public long writeAhead(Event pending, LongFunction<Event> refusal) {
    return used().writeAhead(pending, refusal);
  }

  @Override
  public boolean flush() {
    return used().flush();
  }

  @Override
  public Stats stats() {
    return used().stats();
  }

  @Override
  public void countCaptureFailure() {
    queue.countCaptureFailure();
  }

  @Override
  public void note(SystemRecord record) {
    queue.note(record);
  }

  private EventQueue used() {
    if (wanted.getCount() > 0) {
      wanted.countDown();
      awaitAtMost(registered, PATIENCE_SECONDS);
    }
    return queue;
  }

  private static void awaitAtMost(CountDownLatch latch, long seconds) {
    try {
      latch.await(seconds, TimeUnit.SECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
