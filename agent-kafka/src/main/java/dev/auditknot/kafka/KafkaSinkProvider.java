package dev.auditknot.kafka;

import dev.auditknot.sink.Sink;
import dev.auditknot.sink.SinkException;
import dev.auditknot.sink.SinkProvider;
import dev.auditknot.sink.SinkSettings;
import java.util.Set;

/** {@code forward[NAME].type = kafka}. No client is made until there is something to send. */
public final class KafkaSinkProvider implements SinkProvider {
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

  /** Opening checks the properties, and touches no network. */
  @Override
  public void check(SinkSettings settings) throws SinkException {
    KafkaSink.open(settings).close();
  }
}
