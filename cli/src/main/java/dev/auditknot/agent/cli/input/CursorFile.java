package dev.auditknot.agent.cli.input;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.auditknot.agent.cli.console.CommandException;
import dev.auditknot.trail.query.Cursor;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;

/** A cursor that is kept in a file between queries. */
public record CursorFile(Path file) {
  private static final int MAX_BYTES = 16 << 20;

  /** With no file, or an empty one, a query begins at the start. */
  public Cursor read() throws IOException {
    if (Files.notExists(file)) {
      return Cursor.START;
    } else if (!Files.isRegularFile(file) || Files.size(file) > MAX_BYTES) {
      throw new CommandException(
          "--cursor " + file + " is not a cursor's file; name one that is not there yet");
    }
    // A cursor is ASCII, so dropping all else reads UTF-16 and byte-order marks too.
    String text = Files.readString(file, ISO_8859_1).replaceAll("[^\\x21-\\x7e]", "");
    try {
      return text.isEmpty() ? Cursor.START : Cursor.parse(text);
    } catch (IllegalArgumentException e) {
      throw new CommandException(
          "--cursor "
              + file
              + " holds no cursor; name the file of an earlier query, or one that is not there yet",
          e);
    }
  }

  /** Replaces the file in one step. */
  public void write(Cursor cursor) throws IOException {
    Path target = Files.exists(file) ? file.toRealPath() : file.toAbsolutePath();
    Path next = target.resolveSibling(target.getFileName() + ".tmp");
    Files.writeString(
        next,
        cursor + "\n",
        StandardOpenOption.CREATE,
        StandardOpenOption.TRUNCATE_EXISTING,
        StandardOpenOption.SYNC);
    Files.move(next, target, StandardCopyOption.ATOMIC_MOVE);
  }
}
