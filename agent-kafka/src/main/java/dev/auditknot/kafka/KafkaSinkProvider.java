package dev.auditknot.kafka;

import dev.auditknot.sink.Sink;
import dev.auditknot.sink.SinkException;
import dev.auditknot.sink.SinkProvider;
import dev.auditknot.sink.SinkSettings;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;

/** {@code forward[NAME].type = kafka}. No client is made until there is something to send. */
public final class KafkaSinkProvider
    implements SinkProvider, Function<SinkSettings, Optional<String>> {
  @Override
  public String type() {
    return "kafka";
  }

  @Override
  public Set<String> keys() {
    return Set.of("url", "topic", "property");
  }

  @Override
  public Sink open(SinkSettings settings) throws SinkException {
    return KafkaSink.open(settings);
  }

  /** What is wrong with the options. The agent asks before {@code main}; it touches no network. */
  @Override
  public Optional<String> apply(SinkSettings settings) {
    try {
      KafkaSink.open(settings).close();
      return Optional.empty();
    } catch (SinkException e) {
      return Optional.of(String.valueOf(e.getMessage()));
    }
  }
}
