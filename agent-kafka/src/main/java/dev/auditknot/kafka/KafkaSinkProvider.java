package dev.auditknot.kafka;

import dev.auditknot.sink.Sink;
import dev.auditknot.sink.SinkException;
import dev.auditknot.sink.SinkProvider;
import dev.auditknot.sink.SinkSettings;
import java.util.Set;

/** {@code forward[NAME].type = kafka}. No class of Kafka's loads until a sink is opened. */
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
}
