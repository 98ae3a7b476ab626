package dev.auditknot.kafka;

import java.io.Closeable;
import java.io.Flushable;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.function.LongSupplier;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.CommitFailedException;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.RebalanceInProgressException;
import org.apache.kafka.common.errors.RetriableException;
import org.jspecify.annotations.Nullable;

/**
 * The consumer behind {@code collect}. The command lives in another class loader, finds this class
 * by name, and knows it by the JDK's interfaces alone. One thread uses it.
 */
public final class GroupMember
    implements Callable<List<Map.Entry<String, byte[]>>>, Flushable, LongSupplier, Closeable {
  private static final Duration POLL = Duration.ofMillis(100);
  private static final Duration REQUEST = Duration.ofSeconds(5);

  private final String topic;
  private final Reasons reasons;
  private final KafkaConsumer<byte[], byte[]> consumer;
  private @Nullable Map<TopicPartition, Long> endsAtStart;

  public GroupMember(String servers, String topic, String group, Map<String, String> properties)
      throws IOException {
    reasons = new Reasons(properties);
    try {
      this.topic = ClientProperties.topic(topic);
      consumer = new KafkaConsumer<>(ClientProperties.ofConsumer(servers, group, properties));
      consumer.subscribe(List.of(topic));
    } catch (KafkaException | IllegalArgumentException e) {
      throw new IOException(reasons.of(e));
    }
  }

  /** The next messages, each with its origin. Keys are not read: a record names its own stream. */
  @Override
  public List<Map.Entry<String, byte[]>> call() throws IOException {
    List<Map.Entry<String, byte[]>> messages = new ArrayList<>();
    try {
      for (ConsumerRecord<byte[], byte[]> record : consumer.poll(POLL)) {
        String origin = "partition " + record.partition() + " offset " + record.offset();
        messages.add(Map.entry(origin, record.value() == null ? new byte[0] : record.value()));
      }
    } catch (KafkaException e) {
      throw new IOException(reasons.of(e));
    }
    return messages;
  }

  /**
   * Commits all that was handed out so far, of the partitions that are still this member's.
   *
   * @throws InterruptedIOException if it should be tried again later; at worst the messages come
   *     again
   */
  @Override
  public void flush() throws IOException {
    try {
      consumer.commitSync(REQUEST);
    } catch (RetriableException | RebalanceInProgressException | CommitFailedException e) {
      throw new InterruptedIOException(reasons.of(e));
    } catch (KafkaException e) {
      throw new IOException(reasons.of(e));
    }
  }

  /**
   * How many of the messages that the topic held at the first answer the whole group has yet to
   * commit, or -1 if the brokers do not answer.
   */
  @Override
  public long getAsLong() {
    try {
      if (endsAtStart == null) {
        endsAtStart = consumer.endOffsets(partitions(), REQUEST);
      }
      Map<TopicPartition, Long> starts = consumer.beginningOffsets(endsAtStart.keySet(), REQUEST);
      Map<TopicPartition, OffsetAndMetadata> committed =
          consumer.committed(endsAtStart.keySet(), REQUEST);
      long left = 0;
      for (Map.Entry<TopicPartition, Long> end : endsAtStart.entrySet()) {
        OffsetAndMetadata done = committed.get(end.getKey());
        long from =
            Math.max(starts.getOrDefault(end.getKey(), 0L), done == null ? 0 : done.offset());
        left += Math.max(0, end.getValue() - from);
      }
      return left;
    } catch (RetriableException e) {
      return -1;
    } catch (KafkaException e) {
      throw new UncheckedIOException(new IOException(reasons.of(e)));
    }
  }

  /** Leaves the group, and commits nothing. */
  @Override
  public void close() {
    consumer.close(CloseOptions.timeout(REQUEST));
  }

  private List<TopicPartition> partitions() {
    List<TopicPartition> partitions =
        consumer.partitionsFor(topic, REQUEST).stream()
            .map(info -> new TopicPartition(topic, info.partition()))
            .toList();
    if (partitions.isEmpty()) {
      throw new KafkaException(
          "there is no topic " + topic + "; create it, or name another with --topic");
    }
    return partitions;
  }
}
