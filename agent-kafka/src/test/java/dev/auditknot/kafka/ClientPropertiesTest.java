package dev.auditknot.kafka;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.util.Map;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ClientPropertiesTest {
  private static final String SERVER = "127.0.0.1:1";

  @ParameterizedTest
  @CsvSource({
    "acks,1",
    "acks,0",
    "' acks ',1",
    "ACKS,all",
    "enable.idempotence,false",
    "max.in.flight.requests.per.connection,5",
    "partitioner.ignore.keys,true",
    "partitioner.class,a.B",
    "transactional.id,t",
    "value.serializer,a.B",
    "interceptor.classes,a.B",
    "bootstrap.servers,a:1",
    "security.providers,a.B",
    "lingr.ms,1",
    "linger.ms,soon",
    "compression.type,zip",
    "security.protocol,TLS"
  })
  void producerRefusesWhatWouldBreakOrderOrDurabilityOrBeIgnored(String name, String value) {
    assertThatThrownBy(() -> producer(Map.of(name, value)))
        .hasMessageContaining("property " + name.strip());
  }

  @ParameterizedTest
  @CsvSource({
    "enable.auto.commit,true",
    "auto.offset.reset,latest",
    "group.id,g",
    "value.deserializer,a.B"
  })
  void consumerRefusesWhatCouldSkipARecord(String name, String value) {
    assertThatThrownBy(() -> ClientProperties.ofConsumer(SERVER, "g", Map.of(name, value)))
        .hasMessageContaining("property " + name);
  }

  @Test
  void otherPropertiesPassThroughAndOverrideDefaults() {
    Map<String, Object> all =
        producer(Map.of("acks", " ALL ", "compression.type", "none", "sasl.own.setting", "x"));
    assertThat(all)
        .containsEntry("acks", "all")
        .containsEntry("compression.type", "none")
        .containsEntry("sasl.own.setting", "x");
    assertThat(new ProducerConfig(all).getBoolean("enable.idempotence")).isTrue();
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "kafka", "kafka://a:1", "user:hunter2@a:1", "a:1,"})
  void urlMustNameBrokersAndIsNeverRepeated(String url) {
    assertThatThrownBy(() -> ClientProperties.ofConsumer(url, "g", Map.of()))
        .hasMessageContaining("HOST:PORT")
        .hasMessageNotContaining("hunter2");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "required password=one hunter2;",
        "required password=\"a\"hunter2\";",
        "hunter2;",
        "required password=a#b@hunter2 x;",
        "required password=a@hunter2;"
      })
  void mistakeInALoginSettingGivesAwayNoPieceOfIt(String rest) {
    String jaas = "org.apache.kafka.common.security.plain.PlainLoginModule " + rest;
    Map<String, String> given =
        Map.of(
            "security.protocol",
            "SASL_PLAINTEXT",
            "sasl.mechanism",
            "PLAIN",
            "sasl.jaas.config",
            jaas);
    assertThatThrownBy(() -> new KafkaProducer<>(producer(given)).close())
        .satisfies(
            failure ->
                assertThat(new Reasons(given).of(failure))
                    .contains("Failed to construct")
                    .doesNotContainIgnoringCase("hunter2"));
  }

  private static Map<String, Object> producer(Map<String, String> given) {
    return ClientProperties.ofProducer(SERVER, given, Duration.ofSeconds(30));
  }
}
