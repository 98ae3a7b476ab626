package dev.auditknot.agent.config;

import static org.assertj.core.api.Assertions.assertThat;

import dev.auditknot.Delivery;
import dev.auditknot.agent.config.TrailOptions.Output;
import dev.auditknot.trail.format.Format;
import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ValuesTest {
  @Test
  void defaultsAreTyped() {
    Options options = Load.arguments("");

    assertThat(options.get(TrailOptions.DIR)).isEqualTo(Path.of("audit"));
    assertThat(options.get(TrailOptions.OUTPUT)).isEqualTo(Output.FILE);
    assertThat(options.get(TrailOptions.ROTATE_SIZE)).isEqualTo(64L << 20);
    assertThat(options.get(TrailOptions.SYNC_INTERVAL)).isEqualTo(Duration.ofMillis(250));
    assertThat(options.get(TrailOptions.RETENTION_MAX_AGE)).isEmpty();
    assertThat(options.get(QueueOptions.CAPACITY)).isEqualTo(65536);
    assertThat(options.get(SelectionOptions.DELIVERY)).isEqualTo(Delivery.ASYNC);
    assertThat(options.get(CaptureOptions.REDACT_NAMES)).contains("password", "secret", "token");
  }

  @ParameterizedTest
  @CsvSource({
    "65536, 65536",
    "64KB, 65536",
    "64 kib, 65536",
    "1.5M, 1572864",
    "2gb, 2147483648",
    "1024TB, 1125899906842624"
  })
  void sizesArePowersOf1024(String text, long bytes) {
    assertThat(Load.arguments("rotate.size=" + text).get(TrailOptions.ROTATE_SIZE))
        .isEqualTo(bytes);
  }

  @ParameterizedTest
  @CsvSource({"1ms, PT0.001S", "0.5s, PT0.5S", "15M, PT15M", "2 H, PT2H", "1w, P7D", "7y, P2562D"})
  void durationsTakeUnitsInAnyCase(String text, Duration duration) {
    assertThat(Load.arguments("key.interval=" + text).get(TrailOptions.KEY_INTERVAL))
        .isEqualTo(duration);
  }

  @Test
  void twiceTheLongestDurationFitsNanoseconds() {
    Duration longest = Load.arguments("queue.max-wait=100y").get(QueueOptions.MAX_WAIT);

    assertThat(longest.multipliedBy(2).toNanos()).isPositive();
  }

  @Test
  void tildeIsTheHomeDirectory() {
    assertThat(Load.arguments("dir=~/audit").get(TrailOptions.DIR))
        .isEqualTo(Path.of(System.getProperty("user.home"), "audit"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      rotate.size=63KB                      | at least 64KB
      rotate.size=64                        | at least 64KB
      rotate.size=99999999999999999999999GB | at most 1024TB
      rotate.size=-1MB                      | like 64MB
      rotate.size=1e9                       | like 64MB
      rotate.size=1,5MB                     | like 64MB
      rotate.size=1.000MB                   | no separator for thousands
      queue.max-bytes=1KB                   | at least 64KB
      queue.capacity=0                      | from 1 to 16777216
      queue.capacity=16777217               | from 1 to 16777216
      queue.capacity=4294967297             | from 1 to 16777216
      queue.capacity=1.5                    | whole number
      sync.interval=0                       | at least 1ms
      sync.interval=250                     | the units are ms, s
      sync.interval=NaNs                    | the units are ms, s
      key.interval=101y                     | at most 100y
      retention.max-age=6M                  | months or minutes
      output=stdotu                         | did you mean "stdout"?
      delivery=default                      | one of async, durable, strict
      required=yes                          | one of true, false
      dir=                                  | needs a value
      service="bank                         | lacks a closing quote
      include=                              | needs a package
      package[ ].audit=public               | the form is package[P].audit
      """)
  void wrongValueIsRefusedWithItsFix(String arguments, String fix) {
    assertThat(Load.refusal(arguments)).startsWith("agent arguments: ").contains(fix);
  }

  @Test
  void longServiceIsRefusedInAShortMessage() {
    assertThat(Load.refusal("service=" + "s".repeat(100_000)))
        .contains("at most " + Format.MAX_SERVICE_CHARS)
        .hasSizeLessThan(300);
  }

  @Test
  void messagesHoldNothingThatATerminalActsOn() {
    assertThat(Load.refusal("output=\u001b[2J\nx")).contains("\\u001b[2J\\nx");
    assertThat(Load.refusal("dir=a\0b")).contains("allows no such file name").doesNotContain("\0");
  }
}
