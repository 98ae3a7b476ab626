package com.acme.forward.plugin;

import dev.auditknot.Audited;
import dev.auditknot.sink.Sink;
import dev.auditknot.sink.SinkProvider;
import dev.auditknot.sink.SinkRecord;
import dev.auditknot.sink.SinkSettings;
import java.io.IOException;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * A plug-in that throws, then hangs, then leaks a thread that is no daemon, and only then works.
 */
public final class Unruly implements SinkProvider {
  private final AtomicInteger calls = new AtomicInteger();

  @Override
  public String type() {
    return "unruly";
  }

  @Override
  public Set<String> keys() {
    return Set.of("url", "property");
  }

  @Override
  public Sink open(SinkSettings settings) {
    return batch -> send(settings, batch);
  }

  @Audited
  public void send(SinkSettings settings, List<SinkRecord> batch) throws IOException {
    switch (calls.incrementAndGet()) {
      case 1 -> throw new StackOverflowError("with " + settings.properties());
      case 2 -> hang();
      case 3 -> {
        Thread leak = new Thread(Unruly::hang);
        leak.setDaemon(false);
        leak.start();
      }
      default -> {}
    }
    ClassLoader loader = Thread.currentThread().getContextClassLoader();
    for (String name :
        List.of(
            "com.acme.forward.Emitter",
            "com.fasterxml.jackson.core.JsonFactory",
            "dev.auditknot.trail.format.Format")) {
      try {
        batch.get(0).reject("sees " + Class.forName(name, false, loader));
      } catch (ClassNotFoundException hidden) {
        // As it should be.
      }
    }
  }

  private static void hang() {
    new Semaphore(0).acquireUninterruptibly();
  }
}
