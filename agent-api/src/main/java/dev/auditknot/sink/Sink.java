package dev.auditknot.sink;

import java.io.Closeable;
import java.io.IOException;
import java.util.List;

/** The way to one receiver. One thread at a time uses it. */
public interface Sink extends Closeable {
  /**
   * Sends consecutive records of one stream. Returning means that the receiver has them all, less
   * those that were {@linkplain SinkRecord#reject rejected}: they are never sent again.
   *
   * <p>After anything is thrown the batch comes again, so a receiver may see a record twice. A
   * {@link SinkException} keeps this sink in use. After any other failure, or a call that outlasts
   * twice the {@linkplain SinkSettings#timeout timeout}, it is closed and a new one is opened.
   */
  void send(List<SinkRecord> batch) throws Exception;

  /** Lets go of connections and threads. A JVM that is exiting may not call it. */
  @Override
  default void close() throws IOException {}
}
