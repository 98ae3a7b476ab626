package dev.auditknot.agent.view;

import dev.auditknot.agent.cli.input.AccessLog;
import dev.auditknot.trail.collect.TrailCopies;
import dev.auditknot.trail.write.StreamFiles;
import dev.auditknot.trail.write.TrailDirectory;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import picocli.CommandLine.Model.CommandSpec;

/** Under {@code access.audit}, records the viewer's start and each question that it is asked. */
final class QuestionLog {
  private final Path path;
  private final CommandSpec command;
  private final boolean on;
  private List<String> latest = List.of();

  QuestionLog(Path path, CommandSpec started) throws IOException {
    this.path = path;
    command = started;
    AccessLog.record(path, started);
    Path trail = StreamFiles.trailOf(path);
    on = trail != null && TrailDirectory.auditsAccess(trail) && !TrailCopies.isCopy(trail);
  }

  boolean isOn() {
    return on;
  }

  /** Call before reading. Further pages of one question are not recorded again. */
  synchronized void record(Question question) {
    if (!question.arguments().equals(latest)) {
      latest = question.arguments();
      write(latest);
    }
  }

  synchronized void recordDownload(Question question, String kind) {
    List<String> arguments = new ArrayList<>(question.arguments());
    arguments.addAll(List.of("--download", kind));
    write(arguments);
  }

  /** The question is put as further arguments of the viewer's own. */
  private void write(List<String> asked) {
    if (on) {
      AccessLog.record(
          path,
          command,
          Stream.concat(AccessLog.argumentsOf(command).stream(), asked.stream()).toList());
    }
  }
}
