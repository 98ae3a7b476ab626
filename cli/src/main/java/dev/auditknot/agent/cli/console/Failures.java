package dev.auditknot.agent.cli.console;

import static java.util.Objects.requireNonNull;

import dev.auditknot.agent.config.OptionException;
import dev.auditknot.trail.write.Faults;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import picocli.CommandLine;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.UnmatchedArgumentException;

/** Turns whatever ends a command early into a message and exit status 2. */
public final class Failures {
  private Failures() {}

  public static int wrongCall(ParameterException wrong) {
    CommandLine command = wrong.getCommandLine();
    PrintWriter err = command.getErr();
    Messages.say(err, String.valueOf(wrong.getMessage()));
    if (!UnmatchedArgumentException.printSuggestions(wrong, err)) {
      command.usage(err);
    }
    return ExitStatus.UNUSABLE;
  }

  public static int failed(Throwable failure, PrintWriter err) {
    if (failure instanceof UncheckedIOException unchecked) {
      return failed(requireNonNull(unchecked.getCause()), err);
    } else if (failure instanceof AccessDeniedException) {
      Messages.say(err, Faults.describe(failure) + "; run this as a user who may read it");
    } else if (failure instanceof IOException) {
      Messages.say(err, Faults.describe(failure));
    } else if (failure instanceof CommandException || failure instanceof OptionException) {
      Messages.say(err, String.valueOf(failure.getMessage()));
    } else {
      Messages.say(err, "failed unexpectedly; this says nothing about the trail");
      failure.printStackTrace(err);
    }
    return ExitStatus.UNUSABLE;
  }
}
