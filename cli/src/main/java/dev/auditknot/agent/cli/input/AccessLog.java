package dev.auditknot.agent.cli.input;

import dev.auditknot.agent.cli.console.Messages;
import dev.auditknot.agent.process.StartDetail;
import dev.auditknot.trail.collect.TrailCopies;
import dev.auditknot.trail.format.SystemAction;
import dev.auditknot.trail.format.SystemRecord;
import dev.auditknot.trail.read.RecordHead;
import dev.auditknot.trail.write.Author;
import dev.auditknot.trail.write.Clocks;
import dev.auditknot.trail.write.Details;
import dev.auditknot.trail.write.Faults;
import dev.auditknot.trail.write.LocalDisk;
import dev.auditknot.trail.write.Modes;
import dev.auditknot.trail.write.Sealer;
import dev.auditknot.trail.write.StreamFiles;
import dev.auditknot.trail.write.StreamWriter;
import dev.auditknot.trail.write.TrailDirectory;
import dev.auditknot.trail.write.TrailSettings;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import picocli.CommandLine.Model.CommandSpec;

/** Records who asked what of a trail that was written under {@code access.audit=true}. */
public final class AccessLog {

  private static final long ROTATE_BYTES = 4 << 20;

  private AccessLog() {}

  /**
   * Call before reading. A copy is evidence and is left as it is, with a note. A trail that cannot
   * be written is still read, with a warning.
   *
   * @param path the trail, or a stream or a segment in it
   */
  public static void record(Path path, CommandSpec command) {
    record(path, command, argumentsOf(command));
  }

  /** The same, for a call that is to be recorded with other arguments than its own. */
  public static void record(Path path, CommandSpec command, List<String> arguments) {
    BiConsumer<String, String> warnings =
        (topic, message) -> Messages.say(command.commandLine().getErr(), message);
    try {
      Path trail = StreamFiles.trailOf(path);
      if (trail == null || !TrailDirectory.auditsAccess(trail)) {
        return;
      }
      if (TrailCopies.isCopy(trail)) {
        warnings.accept(
            "access",
            "this trail asks for reading to be recorded, but it is a copy, with no signing key in a"
                + " stream's state/; it is left as it is");
      } else {
        write(settings(trail, warnings), arguments);
      }
    } catch (IOException e) {
      warnings.accept(
          "access",
          "this trail asks for reading to be recorded, and that failed ("
              + Faults.describe(e)
              + ")");
    }
  }

  /** As they were given, from the name of the command on. */
  public static List<String> argumentsOf(CommandSpec command) {
    return command.root().commandLine().getParseResult().originalArgs();
  }

  private static void write(TrailSettings settings, List<String> arguments) throws IOException {
    // The operating system's word, since anyone can set the property user.name.
    String user = ProcessHandle.current().info().user().orElse(System.getProperty("user.name"));
    Map<String, Object> detail = Details.of("user", user, "command", arguments.get(0));
    detail.put("arguments", arguments.subList(1, arguments.size()));
    String sudoUser = System.getenv("SUDO_USER");
    if (sudoUser != null) {
      detail.put("sudo_user", sudoUser);
    }
    try (StreamWriter stream = new TrailDirectory(settings).open()) {
      stream.append(new SystemRecord(SystemAction.ACCESS, settings.clocks().millis(), detail));
      stream.stop(List.of());
      new Sealer(settings, new Sealer.Steps(true, null), () -> true).seal(stream.id());
    }
  }

  private static TrailSettings settings(Path trail, BiConsumer<String, String> warnings)
      throws IOException {

    return new TrailSettings(
        trail,
        new Author(
            RecordHead.ACCESS_SERVICE,
            new StartDetail(() -> ""),
            null,
            List.of(),
            TrailDirectory.newestErasureKey(trail)),
        ROTATE_BYTES,
        false,
        Modes.of(trail),
        new LocalDisk(Runnable::run),
        Clocks.SYSTEM,
        warnings);
  }
}
