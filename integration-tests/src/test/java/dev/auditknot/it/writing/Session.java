package dev.auditknot.it.writing;

import static org.awaitility.Awaitility.await;

import com.acme.load.Worker;
import com.fasterxml.jackson.databind.JsonNode;
import dev.auditknot.it.support.Jvm;
import dev.auditknot.it.support.Result;
import dev.auditknot.it.support.Running;
import dev.auditknot.it.support.Trails;
import java.time.Duration;
import java.util.regex.Pattern;

/** A running {@link Worker} that a test gives commands to. */
final class Session implements AutoCloseable {
  private final Running running;
  private int commands;

  Session(Jvm worker) {
    running = worker.start();
  }

  /** Returns the answer. */
  String run(String command) {
    String prefix = "done " + ++commands + " ";
    running.send(command).awaitOut(prefix);
    Pattern whole = Pattern.compile(prefix + "(.*)\\R");
    await().pollDelay(Duration.ZERO).until(() -> whole.matcher(running.out()).find());
    return whole.matcher(running.out()).results().findFirst().orElseThrow().group(1);
  }

  JsonNode stats() {
    return Trails.parse(run("stats"));
  }

  Running process() {
    return running;
  }

  Result finish() {
    return running.finish();
  }

  @Override
  public void close() {
    running.close();
  }
}
