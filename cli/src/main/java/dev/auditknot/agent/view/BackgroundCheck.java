package dev.auditknot.agent.view;

import dev.auditknot.trail.verify.StreamReport;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Verifies the whole trail in the background, and anew when a file that it covered is altered. A
 * break that any other reading meets counts too, until the reader asks for a new check.
 */
final class BackgroundCheck {
  private static final long PAUSE_NANOS = 20_000_000;
  private static final int REST_FACTOR = 5;

  private final ViewedTrail trail;
  private final Executor threads;
  private final AtomicInteger pauses = new AtomicInteger();
  private final Map<String, StreamReport> breaksMet = new ConcurrentHashMap<>();
  private volatile @Nullable Findings findings;
  private volatile Set<String> breaksFound = Set.of();
  private @Nullable TrailFiles files;
  private @Nullable Meter running;
  private @Nullable String failure;
  private long startedNanos;

  /** A busy writer removes files all the time, and a check at each would never show its result. */
  private long restUntilNanos;

  /** While one is open, the check leaves the cores to a reader who waits for a page. */
  final class Pause implements AutoCloseable {
    private boolean closed;

    @Override
    public void close() {
      if (!closed) {
        closed = true;
        pauses.decrementAndGet();
      }
    }
  }

  BackgroundCheck(ViewedTrail trail, Executor threads) {
    this.trail = trail;
    this.threads = threads;
  }

  Pause pause() {
    pauses.incrementAndGet();
    return new Pause();
  }

  void noteBreaks(List<StreamReport> verdicts) {
    verdicts.stream()
        .filter(verdict -> verdict.broken() != null)
        .forEach(verdict -> breaksMet.putIfAbsent(verdict.stream(), verdict));
  }

  boolean knowsBreak() {
    return !breaksMet.isEmpty() || !breaksFound.isEmpty();
  }

  boolean isBroken(String stream) {
    return breaksMet.containsKey(stream) || breaksFound.contains(stream);
  }

  /** Forgets what earlier readings met, and checks again. */
  synchronized void again() {
    if (running == null) {
      breaksMet.clear();
      start();
    }
  }

  /** Starts a check, if one is due. */
  synchronized Verdict verdict() {
    if (running == null
        && (files == null || files.wereAltered(System.nanoTime() - restUntilNanos > 0))) {
      start();
    }
    return soFar();
  }

  /** Starts nothing, so that the first page does not wait for a check. */
  synchronized Verdict first() {
    return files == null ? soFar() : verdict();
  }

  private Verdict soFar() {
    Map<String, StreamReport> broken = new TreeMap<>(breaksMet);
    Findings last = findings;
    if (last != null) {
      last.broken().forEach(stream -> broken.put(stream.stream(), stream));
    }
    boolean checking = running != null || files == null;
    return new Verdict(
        trail.isConfined(),
        checking ? null : last,
        broken.values().stream().map(stream -> Fault.of(stream, trail, last)).toList(),
        checking ? null : failure,
        running == null ? 0 : running.percent());
  }

  private void start() {
    Meter meter = new Meter();
    TrailFiles found = new TrailFiles(trail);
    files = found;
    meter.begin(found.bytes());
    running = meter;
    startedNanos = System.nanoTime();
    threads.execute(() -> run(meter, found));
  }

  private void run(Meter meter, TrailFiles covered) {
    try {
      covered.noteBeginnings();
      Findings found =
          Findings.read(
              trail,
              bytes -> {
                meter.accept(bytes);
                while (pauses.get() > 0) {
                  LockSupport.parkNanos(PAUSE_NANOS);
                }
              });
      finish(found, null);
    } catch (IOException | RuntimeException | Error e) {
      finish(null, trail.explain(e));
    }
  }

  private synchronized void finish(@Nullable Findings found, @Nullable String why) {
    findings = found;
    failure = why;
    running = null;
    long now = System.nanoTime();
    restUntilNanos = now + REST_FACTOR * (now - startedNanos);
    breaksFound =
        found == null
            ? Set.of()
            : found.broken().stream().map(StreamReport::stream).collect(Collectors.toSet());
  }
}
