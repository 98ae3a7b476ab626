package dev.auditknot.sink;

import java.time.Duration;
import java.util.Map;
import java.util.Optional;

/** One forwarder's options. The agent implements this, and may add methods. */
public interface SinkSettings {
  /** The {@code NAME} in {@code forward[NAME]}. */
  String name();

  /**
   * One of the provider's {@linkplain SinkProvider#keys keys}. The value of {@code token} is the
   * secret that {@code token-file} or {@code token-env} leads to.
   */
  Optional<String> get(String key);

  /**
   * Each {@code property.NAME} by its {@code NAME}, with the secrets that {@code secret-file.NAME}
   * and {@code secret-env.NAME} lead to. Files are read again for each sink that is opened.
   */
  Map<String, String> properties();

  /** How long {@link Sink#send} should wait for the receiver. */
  Duration timeout();
}
