package dev.auditknot.agent.forward;

import dev.auditknot.agent.config.OptionException;
import dev.auditknot.agent.forward.setup.Settings;
import dev.auditknot.sink.Sink;
import dev.auditknot.sink.SinkException;
import dev.auditknot.sink.SinkRecord;
import dev.auditknot.trail.write.Faults;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * Runs a sink on a thread of its own, so that it can be given up whatever it throws and however
 * long it hangs. The forwarder's thread owns this.
 */
final class GuardedSink {
  private static final int MAX_STUCK_THREADS = 8;

  private final Callable<Sink> opener;
  private final ThreadFactory threads;
  private final Settings settings;
  private final List<Thread> alive = new CopyOnWriteArrayList<>();
  private @Nullable Session session;

  GuardedSink(Callable<Sink> opener, ThreadFactory threads, Settings settings) {
    this.opener = opener;
    this.threads = threads;
    this.settings = settings;
  }

  void send(List<SinkRecord> batch) throws SinkException {
    Session current = session();
    Duration patience = settings.timeout().multipliedBy(2);
    SinkException failure;
    try {
      failure =
          current
              .worker
              .submit(() -> current.send(batch))
              .get(patience.toNanos(), TimeUnit.NANOSECONDS);
    } catch (TimeoutException | InterruptedException | ExecutionException e) {
      current.broken = true;
      failure =
          new SinkException(
              SinkException.Kind.RETRY,
              "the sink gave no result within " + patience.toMillis() + "ms");
    }
    if (current.broken) {
      close();
    }
    if (failure != null) {
      throw failure;
    }
  }

  /** Does not wait for the sink. */
  void close() {
    Session ended = session;
    session = null;
    if (ended != null) {
      ended.broken = true;
      ended.worker.shutdownNow();
      thread(ended::closeSink).start();
    }
  }

  private Session session() throws SinkException {
    if (session == null) {
      alive.removeIf(thread -> !thread.isAlive());
      if (alive.size() >= MAX_STUCK_THREADS) {
        throw new SinkException(
            SinkException.Kind.RETRY, "the sink's earlier calls are all still stuck");
      }
      session = new Session();
    }
    return session;
  }

  private Thread thread(Runnable work) {
    Thread thread = threads.newThread(work);
    alive.add(thread);
    return thread;
  }

  /** One sink, from its opening until it fails. */
  private final class Session {
    final ExecutorService worker = Executors.newSingleThreadExecutor(GuardedSink.this::thread);
    final AtomicReference<@Nullable Sink> opened = new AtomicReference<>();
    volatile boolean broken;

    /** Even a throwable's message is the plug-in's code, so it is read on this thread. */
    @Nullable SinkException send(List<SinkRecord> batch) {
      try {
        Sink sink = opened.get();
        if (sink == null) {
          sink = opener.call();
          opened.set(sink);
        }
        if (broken) {
          // Opening took so long that this was given up.
          closeSink();
        } else {
          sink.send(batch);
        }
        return null;
      } catch (SinkException e) {
        broken |= e.kind() == SinkException.Kind.MISCONFIGURED;
        return e;
      } catch (Throwable e) {
        broken = true;
        return e instanceof OptionException
            ? new SinkException(SinkException.Kind.MISCONFIGURED, String.valueOf(e.getMessage()))
            : new SinkException(SinkException.Kind.RETRY, Faults.describe(e));
      }
    }

    void closeSink() {
      try {
        Sink sink = opened.getAndSet(null);
        if (sink != null) {
          sink.close();
        }
      } catch (Throwable e) {
        // It has been given up already.
      }
    }
  }
}
