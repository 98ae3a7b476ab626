package dev.auditknot.agent.report;

import static java.util.Objects.requireNonNull;

import dev.auditknot.agent.report.page.Document;
import dev.auditknot.agent.report.page.Form;
import java.io.IOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Where a report goes. It appears whole or not at all, and only its owner can read it. */
public final class ReportFile {
  private final Path directory;
  private final Path file;
  private final Form form;

  private ReportFile(Path directory, Path file, Form form) {
    this.directory = directory;
    this.file = file;
    this.form = form;
  }

  /**
   * Refuses a wrong place before any time is spent on the trail.
   *
   * @param trail its real path, or null if a loose file is read
   * @param inputs the files that are read
   */
  public static ReportFile at(Path out, @Nullable Path trail, List<Path> inputs)
      throws IOException {
    Form form = Form.of(out);
    if (form == null) {
      throw refused(out, "the name must end in .html or .json");
    }
    Path parent = requireNonNull(out.toAbsolutePath().getParent());
    if (!Files.isDirectory(parent) || !Files.isWritable(parent)) {
      throw refused(out, parent + " is no directory that you may write to");
    }
    Path directory = parent.toRealPath();
    Path file = directory.resolve(out.getFileName());
    if (Files.exists(file) && !Files.isRegularFile(file)) {
      throw refused(out, "that is there already, and is no plain file");
    }
    for (Path input : inputs) {
      if (Files.isRegularFile(input) && Files.exists(file) && Files.isSameFile(input, file)) {
        throw refused(out, "the report would replace its own input; choose another name");
      }
    }
    if (trail != null && directory.startsWith(trail)) {
      throw refused(out, "that is inside the trail " + trail + "; choose a place outside it");
    }
    return new ReportFile(directory, file, form);
  }

  public Path directory() {
    return directory;
  }

  public void write(Document document) throws IOException {
    // Owner-only from its creation.
    Path unfinished = Files.createTempFile(directory, ".auditknot-", ".tmp");
    unfinished.toFile().deleteOnExit();
    try {
      try (FileChannel channel = FileChannel.open(unfinished, StandardOpenOption.WRITE)) {
        form.write(document, Channels.newOutputStream(channel));
        channel.force(true);
      }
      Files.move(unfinished, file, StandardCopyOption.ATOMIC_MOVE);
    } finally {
      Files.deleteIfExists(unfinished);
    }
  }

  private static IOException refused(Path out, String why) {
    return new IOException("--out " + out + ": " + why);
  }
}
