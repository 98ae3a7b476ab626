package dev.auditknot.it.release;

import com.fasterxml.jackson.databind.JsonNode;
import dev.auditknot.it.support.Jdk;
import dev.auditknot.it.support.Result;
import dev.auditknot.it.support.Trails;
import java.nio.file.Path;
import java.util.List;

/**
 * The files in a fixture's {@code answers}: a command on the first line, then its exit status, and
 * then what it printed when the fixture was made.
 */
final class Answers {
  /** Of a verdict, what neither a new field nor a new wording changes. */
  private static final List<String> VERDICT =
      List.of(
          "stream",
          "service",
          "status",
          "records",
          "first_seq",
          "last_seq",
          "signed_through_seq",
          "anchored_through_seq",
          "unread_records",
          "dropped_events",
          "erased_records",
          "timestamps");

  private Answers() {}

  static String to(String command, Jdk jdk, Path fixture) {
    Result result = jdk.auditknot(fixture, command.split(" "));
    boolean verdict = command.startsWith("verify") && !result.out().isEmpty();
    return command + "\n" + result.status() + "\n" + (verdict ? verdicts(result) : result.out());
  }

  private static String verdicts(Result result) {
    StringBuilder lines = new StringBuilder();
    for (JsonNode stream : Trails.parse(result.out()).get("streams")) {
      List<String> fields =
          VERDICT.stream()
              .filter(stream::has)
              .map(name -> name + "=" + stream.get(name))
              // 0.1.0 did not give this count.
              .filter(field -> !field.equals("erased_records=0"))
              .toList();
      lines.append(String.join(" ", fields)).append('\n');
    }
    return lines.toString();
  }
}
