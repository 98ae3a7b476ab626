package dev.auditknot.agent.cli.output;

import static java.util.Objects.requireNonNull;

import dev.auditknot.trail.write.StreamFiles;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import org.apache.commons.io.function.IOConsumer;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/**
 * Where a report or an export goes. It appears whole or not at all, and only its owner can read it.
 */
public final class OutputFile {
  private final Path directory;
  private final Path file;

  private OutputFile(Path directory, Path file) {
    this.directory = directory;
    this.file = file;
  }

  /** Refuses a wrong place before any time is spent on the trail, which is at {@code path}. */
  public static OutputFile at(Path out, Path path, CommandSpec command) throws IOException {
    Path parent = requireNonNull(out.toAbsolutePath().getParent());
    if (!Files.isDirectory(parent) || !Files.isWritable(parent)) {
      throw refused(out, parent + " is no directory that you may write to");
    }
    Path directory = parent.toRealPath();
    Path file = directory.resolve(out.getFileName());
    if (Files.exists(file) && !Files.isRegularFile(file)) {
      throw refused(out, "that is there already, and is no plain file");
    }
    for (Path input : inputs(path, command)) {
      if (Files.isRegularFile(input) && Files.exists(file) && Files.isSameFile(input, file)) {
        throw refused(out, "it would replace its own input; choose another name");
      }
    }
    Path trail = StreamFiles.trailOf(path);
    if (trail != null && directory.startsWith(trail)) {
      throw refused(out, "that is inside the trail " + trail + "; choose a place outside it");
    }
    return new OutputFile(directory, file);
  }

  public Path directory() {
    return directory;
  }

  public void write(IOConsumer<OutputStream> content) throws IOException {
    write(content, unfinished -> {});
  }

  /** The check sees the finished file before it gets its name, and throws to discard it. */
  public void write(IOConsumer<OutputStream> content, IOConsumer<Path> check) throws IOException {
    // Owner-only from its creation.
    Path unfinished = Files.createTempFile(directory, ".auditknot-", ".tmp");
    unfinished.toFile().deleteOnExit();
    try {
      try (FileChannel channel = FileChannel.open(unfinished, StandardOpenOption.WRITE)) {
        content.accept(Channels.newOutputStream(channel));
        channel.force(true);
      }
      check.accept(unfinished);
      Files.move(unfinished, file, StandardCopyOption.ATOMIC_MOVE);
    } finally {
      Files.deleteIfExists(unfinished);
    }
  }

  /** The trail, and every file that another option than {@code --out} names. */
  private static List<Path> inputs(Path path, CommandSpec command) {
    List<Path> inputs = new ArrayList<>(List.of(path));
    for (OptionSpec option : command.options()) {
      if (option.auxiliaryTypes()[0] == Path.class && !option.longestName().equals("--out")) {
        option.stringValues().forEach(name -> inputs.add(Path.of(name)));
      }
    }
    return inputs;
  }

  private static IOException refused(Path out, String why) {
    return new IOException("--out " + out + ": " + why);
  }
}
