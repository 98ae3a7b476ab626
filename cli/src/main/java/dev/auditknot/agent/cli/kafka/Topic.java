package dev.auditknot.agent.cli.kafka;

import static java.util.Objects.requireNonNull;

import dev.auditknot.agent.cli.console.CommandException;
import dev.auditknot.trail.collect.Message;
import java.io.Closeable;
import java.io.Flushable;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.lang.reflect.InvocationTargetException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;

/** A member of a consumer group, from the Kafka plug-in, which shares only the JDK with us. */
public final class Topic implements Closeable {
  private static final String MEMBER = "dev.auditknot.kafka.GroupMember";

  /** A batch costs each of its streams a sync, so it gathers for a while. */
  private static final long BATCH_NANOS = TimeUnit.MILLISECONDS.toNanos(500);

  private static final int BATCH_BYTES = 16 * 1024 * 1024;

  /** What a message costs in memory besides its bytes. */
  private static final int MESSAGE_BYTES = 200;

  private final Object member;

  Topic(
      ClassLoader plugins,
      String servers,
      String topic,
      String group,
      Map<String, String> properties)
      throws IOException {
    Thread.currentThread().setContextClassLoader(plugins);
    try {
      member =
          plugins
              .loadClass(MEMBER)
              .getConstructor(String.class, String.class, String.class, Map.class)
              .newInstance(servers, topic, group, properties);
    } catch (InvocationTargetException e) {
      throw failure(requireNonNull(e.getCause()));
    } catch (ReflectiveOperationException e) {
      throw new CommandException(
          "--plugins must name auditknot-kafka.jar, of the same version as this jar", e);
    }
  }

  /** May be empty. */
  List<Message> nextBatch() throws IOException {
    List<Message> batch = new ArrayList<>();
    long bytes = 0;
    long start = System.nanoTime();
    do {
      for (Object polled : poll()) {
        Map.Entry<?, ?> entry = (Map.Entry<?, ?>) polled;
        Message message = new Message((String) entry.getKey(), (byte[]) entry.getValue());
        batch.add(message);
        bytes += message.bytes().length + MESSAGE_BYTES;
      }
    } while (!batch.isEmpty() && bytes < BATCH_BYTES && System.nanoTime() - start < BATCH_NANOS);
    return batch;
  }

  /** Commits all batches so far. False if that has to wait, as in a rebalance or an outage. */
  boolean commit() throws IOException {
    try {
      ((Flushable) member).flush();
      return true;
    } catch (InterruptedIOException e) {
      return false;
    }
  }

  /** What the group has yet to commit of the messages from before our start; -1 for no answer. */
  long backlog() {
    return ((LongSupplier) member).getAsLong();
  }

  @Override
  public void close() throws IOException {
    ((Closeable) member).close();
  }

  private List<?> poll() throws IOException {
    try {
      return (List<?>) ((Callable<?>) member).call();
    } catch (Exception e) {
      throw failure(e);
    }
  }

  private static IOException failure(Throwable cause) {
    return cause instanceof IOException known
        ? known
        : new IOException("Kafka's client failed: " + cause, cause);
  }
}
