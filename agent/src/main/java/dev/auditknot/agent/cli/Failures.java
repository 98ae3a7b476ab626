package dev.auditknot.agent.cli;

import static java.util.Objects.requireNonNull;

import dev.auditknot.trail.format.Controls;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;
import java.util.Objects;
import picocli.CommandLine;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.UnmatchedArgumentException;

/** Turns whatever ends a command early into a message and exit status 2. */
final class Failures {
  private Failures() {}

  static int wrongCall(ParameterException wrong) {
    CommandLine command = wrong.getCommandLine();
    PrintWriter err = command.getErr();
    say(err, String.valueOf(wrong.getMessage()));
    if (!UnmatchedArgumentException.printSuggestions(wrong, err)) {
      command.usage(err);
    }
    return ExitStatus.UNUSABLE;
  }

  static int failed(Throwable failure, PrintWriter err) {
    if (failure instanceof UncheckedIOException unchecked) {
      return failed(requireNonNull(unchecked.getCause()), err);
    } else if (failure instanceof FileSystemException file && file.getReason() == null) {
      say(err, file.getFile() + ": " + reason(file));
    } else if (failure instanceof IOException || failure instanceof CommandException) {
      say(err, Objects.requireNonNullElse(failure.getMessage(), failure.toString()));
    } else {
      say(err, "failed unexpectedly; this says nothing about the trail");
      failure.printStackTrace(err);
    }
    return ExitStatus.UNUSABLE;
  }

  static void say(PrintWriter err, String message) {
    err.println("auditknot: " + Controls.visible(message));
  }

  private static String reason(FileSystemException failure) {
    if (failure instanceof NoSuchFileException) {
      return "no such file or directory";
    } else if (failure instanceof AccessDeniedException) {
      return "permission denied; run this as a user who may read it";
    }
    return failure instanceof NotDirectoryException ? "not a directory" : failure.toString();
  }
}
