package dev.auditknot.it.forward;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.acme.forward.Emitter;
import dev.auditknot.it.support.Jdk;
import dev.auditknot.it.support.Jvm;
import dev.auditknot.it.support.Result;
import dev.auditknot.it.support.Running;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.awaitility.core.ThrowingRunnable;

/** A running {@link Emitter}, with its trail in {@code audit}. */
final class App implements AutoCloseable {
  final Running running;
  private int commands;

  App(Jvm jvm) {
    running = jvm.start();
  }

  static Jvm jvm(Jdk jdk, Path dir, List<String> options) {
    return jdk.program(Emitter.class, dir).agent("service=shop", config(dir, options));
  }

  static App start(Jdk jdk, Path dir, List<String> options) {
    return new App(jvm(jdk, dir, options));
  }

  /** Leaves a closed stream with this many more events. */
  static void record(Path dir, int events, String... options) {
    try (App app = start(Jdk.current(), dir, List.of(options))) {
      app.emit(events).exit().assertStatus(0);
    }
  }

  /** Runs {@code forward --once}. */
  static Result forward(Jdk jdk, Path dir, List<String> options) {
    return jdk.auditknot(dir, "forward", "--once", "audit", config(dir, options));
  }

  /** The lines for one forwarder; each of the others is like {@code format=ecs}. */
  static List<String> forwarder(String name, String type, String url, String... others) {
    return Stream.concat(
            Stream.of("type=" + type, "url=" + url, "batch.interval=50ms"), Stream.of(others))
        .map(line -> "forward[" + name + "]." + line)
        .collect(Collectors.toCollection(ArrayList::new));
  }

  static String config(Path dir, List<String> options) {
    try {
      return "config=" + Files.write(Files.createTempFile(dir, "options", ".properties"), options);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static void eventually(ThrowingRunnable assertion) {
    await()
        .atMost(Duration.ofMinutes(2))
        .pollInSameThread()
        .pollInterval(Duration.ofMillis(50))
        .untilAsserted(assertion);
  }

  App emit(int events) {
    assertThat(ask("emit " + events)).isEqualTo("true");
    return this;
  }

  long count(String counter) {
    return Long.parseLong(ask(counter));
  }

  App awaitSent() {
    eventually(() -> assertThat(count("lag")).as(running.err()).isZero());
    return this;
  }

  App awaitError() {
    eventually(() -> assertThat(count("errors")).isPositive());
    return this;
  }

  String ask(String command) {
    String mark = ++commands + ": ";
    running.send(command).awaitOut(mark);
    Pattern answer = Pattern.compile("(?m)^" + mark + "(.*);");
    eventually(() -> assertThat(running.out()).containsPattern(answer));
    return answer.matcher(running.out()).results().findFirst().orElseThrow().group(1);
  }

  Result exit() {
    return running.finish();
  }

  @Override
  public void close() {
    running.close();
  }
}
