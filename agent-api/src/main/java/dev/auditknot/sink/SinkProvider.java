package dev.auditknot.sink;

import java.util.Set;

/**
 * A plug-in's entry point. Its jar is listed in the {@code plugins} option, and names the class in
 * {@code META-INF/services/dev.auditknot.sink.SinkProvider}.
 *
 * <p>The constructor, {@link #type} and {@link #keys} run before the application's {@code main}, so
 * they must not start logging or networking.
 */
public interface SinkProvider {
  /** The value of {@code forward[NAME].type} that chooses this provider, in lower case. */
  String type();

  /**
   * The options of {@code forward[NAME]} that it reads with {@link SinkSettings#get}, such as
   * {@code url} and {@code topic}; and {@code property} if it reads {@link
   * SinkSettings#properties}. A user who gives another is told that it has no effect.
   */
  Set<String> keys();

  /**
   * Called on the forwarder's thread when there is something to send. Whatever it throws is
   * reported, and it is called again after a pause.
   */
  Sink open(SinkSettings settings) throws Exception;

  /**
   * Refuses wrong options, which stops the JVM with the exception's message. It runs before the
   * application's {@code main}, so it must not start logging or networking.
   *
   * @throws SinkException with the cause and the fix
   */
  default void check(SinkSettings settings) throws SinkException {}
}
