package dev.auditknot.agent.forward;

import dev.auditknot.agent.forward.setup.Settings;
import dev.auditknot.agent.forward.source.Lane;
import dev.auditknot.agent.process.Daemons;
import dev.auditknot.sink.SinkException;
import dev.auditknot.trail.write.Synced;
import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * The thread of one {@code forward[NAME]}: gives each stream its turn, and pauses after a failure.
 */
final class Forwarder implements Runnable {
  private static final int ATTEMPTS_AT_THE_END = 3;
  private static final long LONGEST_PAUSE_NANOS = TimeUnit.SECONDS.toNanos(5);

  final Health health;
  private final Settings settings;
  private final BatchSender sender;
  private final Origin origin;
  private final Lanes lanes;
  private final Thread thread;
  private final Backoff backoff = new Backoff();

  /**
   * Null until {@link #finish}; then the longest pause after a failure that is still waited out.
   */
  private volatile @Nullable Duration patience;

  private volatile boolean complete;
  private long nextRoundNanos = System.nanoTime();

  Forwarder(Route route, Origin origin) {
    this.origin = origin;
    settings = route.settings();
    health = route.health();
    sender = new BatchSender(route.sink(), settings, health);
    lanes = new Lanes(settings.name(), origin, health);
    thread = Daemons.create("auditknot-forward-" + settings.name(), this);
  }

  void start() {
    thread.start();
  }

  /** From any thread: send what is there now, and end. */
  void finish(Duration longestPause) {
    patience = longestPause;
    LockSupport.unpark(thread);
  }

  /** Returns whether all was sent; warns if not. */
  boolean awaitEnd(long nanos) throws InterruptedException {
    TimeUnit.NANOSECONDS.timedJoin(thread, nanos);
    if (!complete) {
      health.warn(
          "end",
          "ends with "
              + lag()
              + " records not sent; they go at the next start, or with the forward command");
    }
    return complete;
  }

  String name() {
    return settings.name();
  }

  boolean isFailing() {
    return health.isFailing() || lanes.isFaulty();
  }

  long lag() {
    return lanes.lag();
  }

  @Override
  public void run() {
    while (patience == null) {
      try {
        step();
      } catch (Throwable e) {
        survive(e);
      }
    }
    try {
      complete = drain(patience);
      sender.close();
    } catch (Throwable e) {
      survive(e);
    }
  }

  private void step() {
    lanes.look(false);
    long waitNanos = Math.max(backoff.remainingNanos(), nextRoundNanos - System.nanoTime());
    if (waitNanos > 0) {
      pause(Math.min(waitNanos, LONGEST_PAUSE_NANOS));
      return;
    }
    try {
      if (!origin.mayConnect().getAsBoolean() || !round()) {
        nextRoundNanos = System.nanoTime() + settings.batchInterval().toNanos();
      }
    } catch (SinkException e) {
      failed(e);
    }
  }

  private boolean drain(Duration longestPause) {
    backoff.reset();
    lanes.look(true);
    int failures = 0;
    while (failures < ATTEMPTS_AT_THE_END && backoff.remainingNanos() < longestPause.toNanos()) {
      while (backoff.remainingNanos() > 0) {
        pause(backoff.remainingNanos());
      }
      try {
        if (!round()) {
          return !lanes.isFaulty();
        }
        failures = 0;
      } catch (SinkException e) {
        failed(e);
        failures += e.kind() == SinkException.Kind.MISCONFIGURED ? ATTEMPTS_AT_THE_END : 1;
      }
    }
    return false;
  }

  /** Sends one batch of each stream, and tells whether another round should follow at once. */
  private boolean round() throws SinkException {
    boolean more = false;
    for (Lane lane : lanes.due()) {
      Synced synced = lanes.synced(lane);
      try {
        boolean sent = lane.lock() && sender.deliver(lane, synced);
        if (sent) {
          backoff.reset();
        }
        if (sent && lane.wasFull()) {
          more = true;
        } else if (synced == null) {
          lanes.release(lane);
        }
      } catch (SinkException e) {
        lanes.rest(lane);
        throw e;
      } catch (IOException | RuntimeException e) {
        lanes.fault(lane, e);
      }
    }
    return more;
  }

  private void failed(SinkException failure) {
    health.failed(failure);
    backoff.failed(failure);
  }

  private void survive(Throwable failure) {
    try {
      health.unreadable("the trail", failure);
    } catch (Throwable again) {
      // Out of memory even for a message.
    }
    pause(patience == null ? LONGEST_PAUSE_NANOS : 0);
  }

  private static void pause(long nanos) {
    LockSupport.parkNanos(nanos);
    // Only the application interrupts this thread, and not for our sake.
    Thread.interrupted();
  }
}
