package dev.auditknot.kafka;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.auditknot.sink.Sink;
import dev.auditknot.sink.SinkException;
import dev.auditknot.sink.SinkRecord;
import dev.auditknot.sink.SinkSettings;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.common.errors.RecordBatchTooLargeException;
import org.apache.kafka.common.errors.RecordTooLargeException;
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.common.errors.TimeoutException;
import org.jspecify.annotations.Nullable;

/** Sends each line as stored, under its stream's id, so that a stream stays in one partition. */
final class KafkaSink implements Sink {
  private final Map<String, Object> properties;
  private final String topic;
  private final Reasons reasons;
  private volatile @Nullable Producer<byte[], byte[]> producer;

  private KafkaSink(SinkSettings settings) {
    Map<String, String> given = settings.properties();
    properties =
        ClientProperties.ofProducer(settings.get("url").orElse(""), given, settings.timeout());
    topic = ClientProperties.topic(settings.get("topic").orElse("auditknot"));
    reasons = new Reasons(given);
  }

  static KafkaSink open(SinkSettings settings) throws SinkException {
    try {
      return new KafkaSink(settings);
    } catch (IllegalArgumentException e) {
      throw new SinkException(SinkException.Kind.MISCONFIGURED, String.valueOf(e.getMessage()));
    }
  }

  @Override
  public void send(List<SinkRecord> batch) throws SinkException {
    AtomicReference<@Nullable Exception> failure = new AtomicReference<>();
    AtomicInteger acknowledged = new AtomicInteger();
    try {
      Producer<byte[], byte[]> open = producer == null ? new KafkaProducer<>(properties) : producer;
      producer = open;
      for (int i = 0; i < batch.size() && failure.get() == null; i++) {
        send(open, batch.get(i), acknowledged, failure);
      }
      if (failure.get() == null) {
        open.flush();
      }
    } catch (KafkaException | IllegalStateException | IllegalArgumentException e) {
      failure.compareAndSet(null, e);
    }
    Exception first = failure.get();
    if (first != null) {
      close();
      // The client says the same of a missing topic and of a broker that it cannot reach.
      String hint =
          first instanceof TimeoutException
              ? " Check that the brokers are up, the url, security.protocol, and that the topic exists"
              : "";
      throw new SinkException(kindOf(first), reasons.of(first) + hint);
    }
    // Returning moves the cursor, so it takes the broker's word for each record.
    if (acknowledged.get() != batch.size()) {
      close();
      throw new SinkException(SinkException.Kind.RETRY, "not every record was acknowledged");
    }
  }

  @Override
  public void close() {
    Producer<byte[], byte[]> open = producer;
    producer = null;
    if (open != null) {
      open.close(Duration.ZERO);
    }
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The callback has the same result.
  private void send(
      Producer<byte[], byte[]> open,
      SinkRecord record,
      AtomicInteger acknowledged,
      AtomicReference<@Nullable Exception> failure) {
    open.send(
        new ProducerRecord<>(topic, record.stream().getBytes(US_ASCII), record.bytes()),
        (stored, error) -> {
          if (error == null) {
            acknowledged.incrementAndGet();
          } else if (failure.compareAndSet(null, error)) {
            // Left open, the producer would send what comes after the failure, and leave a hole.
            open.close(Duration.ZERO);
          }
        });
  }

  private static SinkException.Kind kindOf(Exception failure) {
    for (Throwable cause : Reasons.causes(failure)) {
      if (cause instanceof RecordTooLargeException
          || cause instanceof RecordBatchTooLargeException) {
        return SinkException.Kind.REFUSED;
      }
      // The client takes a name that does not resolve for a wrong setting. In an outage it is none.
      if (cause instanceof RetriableException
          || (cause instanceof ConfigException
              && String.valueOf(cause.getMessage()).contains("No resolvable"))) {
        return SinkException.Kind.RETRY;
      }
    }
    return SinkException.Kind.MISCONFIGURED;
  }
}
