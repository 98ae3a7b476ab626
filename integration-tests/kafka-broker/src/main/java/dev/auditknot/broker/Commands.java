package dev.auditknot.broker;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;

/** What a test asks of the broker, done with Kafka's own clients and none of the product's code. */
final class Commands {
  private final Map<String, Object> client;
  private final Admin admin;

  Commands(String server) {
    client =
        Map.of("bootstrap.servers", server, "fetch.max.wait.ms", 10, "enable.metrics.push", false);
    admin = Admin.create(client);
  }

  String run(String[] words) throws IOException, ExecutionException, InterruptedException {
    return switch (words[0]) {
      case "create" -> create(words[1], Integer.parseInt(words[2]));
      case "send" ->
          send(words[1], words[2], new String(Base64.getDecoder().decode(words[3]), UTF_8));
      case "dump" -> dump(words[1], Path.of(words[2]));
      case "members" -> members(words[1]);
      default -> throw new IllegalArgumentException(words[0]);
    };
  }

  private String create(String topic, int partitions)
      throws ExecutionException, InterruptedException {
    admin.createTopics(List.of(new NewTopic(topic, partitions, (short) 1))).all().get();
    return "created";
  }

  private String send(String topic, String key, String value)
      throws ExecutionException, InterruptedException {
    try (var producer =
        new KafkaProducer<>(client, new StringSerializer(), new StringSerializer())) {
      return producer.send(new ProducerRecord<>(topic, key, value)).get().toString();
    }
  }

  /** Writes each message as a line: its key, a space, its value. */
  private String dump(String topic, Path file) throws IOException {
    try (var consumer =
            new KafkaConsumer<>(client, new StringDeserializer(), new StringDeserializer());
        Writer out = Files.newBufferedWriter(file)) {
      List<TopicPartition> partitions =
          consumer.partitionsFor(topic).stream()
              .map(info -> new TopicPartition(topic, info.partition()))
              .toList();
      if (!partitions.isEmpty()) {
        consumer.assign(partitions);
        consumer.seekToBeginning(partitions);
      }
      Map<TopicPartition, Long> ends = consumer.endOffsets(partitions);
      while (ends.entrySet().stream()
          .anyMatch(end -> consumer.position(end.getKey()) < end.getValue())) {
        for (ConsumerRecord<String, String> record : consumer.poll(Duration.ofMillis(100))) {
          out.write(record.key() + " " + record.value() + "\n");
        }
      }
    }
    return "dumped";
  }

  /** How many members of the group have partitions. */
  private String members(String group) throws InterruptedException {
    try {
      return String.valueOf(
          admin.describeConsumerGroups(List.of(group)).all().get().values().stream()
              .flatMap(description -> description.members().stream())
              .filter(member -> !member.assignment().topicPartitions().isEmpty())
              .count());
    } catch (ExecutionException e) {
      return "0";
    }
  }
}
