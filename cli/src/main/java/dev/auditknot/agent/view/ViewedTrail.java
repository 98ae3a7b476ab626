package dev.auditknot.agent.view;

import static java.util.Objects.requireNonNull;

import dev.auditknot.agent.cli.console.CommandException;
import dev.auditknot.agent.cli.console.Failures;
import dev.auditknot.agent.cli.input.FilterOptions;
import dev.auditknot.trail.proof.ExportFiles;
import dev.auditknot.trail.query.Filter;
import dev.auditknot.trail.query.Trail;
import dev.auditknot.trail.verify.VerifyOptions;
import dev.auditknot.trail.write.Faults;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongConsumer;
import java.util.stream.Collectors;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** The trail as the command line confines it. Every answer starts from one of these filters. */
public final class ViewedTrail {
  final Path path;
  final VerifyOptions options;
  final FilterOptions filters;

  /** All filters of the command line. */
  final Filter scope;

  final List<String> tenants;

  /** The filters of the command line, in words. */
  final List<String> selection = new ArrayList<>();

  final boolean export;

  final QuestionLog asked;
  private final PrintWriter err;

  /** Records the access, if the trail asks for that. */
  public ViewedTrail(Path path, VerifyOptions options, FilterOptions filters, CommandSpec command)
      throws IOException {
    this.path = path;
    this.options = options;
    this.filters = filters;
    err = command.commandLine().getErr();
    scope = filters.filter(err);
    tenants = List.copyOf(command.findOption("--tenant").stringValues());
    for (OptionSpec option : requireNonNull(command.mixins().get("filters")).options()) {
      String name = option.longestName().substring(2);
      List<String> values = command.findOption(option.longestName()).stringValues();
      if (!values.isEmpty() && !name.equals("system")) {
        String words =
            switch (name) {
              case "since" -> name + " " + filters.times().since();
              case "until" -> name + " " + filters.times().until();
              default -> name + " " + String.join(name.equals("where") ? " and " : " or ", values);
            };
        selection.add(words);
      }
    }
    try (ExportFiles files = ExportFiles.at(path)) {
      export = files != null;
    }
    requireTrail();
    asked = new QuestionLog(path, command);
  }

  Trail read(LongConsumer progress) {
    return Trail.at(path).with(options.withProgress(progress));
  }

  /** Whether the reader may learn nothing of the trail but one customer's records. */
  boolean isConfined() {
    return !tenants.isEmpty();
  }

  /** The filters that the page's title does not tell. */
  String limits() {
    return Text.of(
        selection.stream()
            .filter(words -> !words.startsWith("tenant "))
            .collect(Collectors.joining("; ")));
  }

  boolean canGrow() {
    return !export && Files.isDirectory(path);
  }

  String title() {
    return Text.of(
        isConfined()
            ? String.join(", ", tenants)
            : String.valueOf(path.toAbsolutePath().normalize().getFileName()));
  }

  /** A failure may quote any record or file, so a tenant is told only that there was one. */
  String explain(Throwable failure) {
    if (failure instanceof Refusal) {
      return String.valueOf(failure.getMessage());
    }
    Failures.failed(failure, err);
    Throwable cause = failure instanceof UncheckedIOException ? failure.getCause() : failure;
    return isConfined() || !(cause instanceof IOException || cause instanceof CommandException)
        ? "The trail could not be read. Whoever started this viewer can see why in its terminal."
        : Text.of(
            "The trail could not be read: "
                + (cause instanceof IOException ? Faults.describe(cause) : cause.getMessage()));
  }

  /** Stops at the first byte of a record: a path that is no trail has failed by then. */
  private void requireTrail() throws IOException {
    new Meter().within(0, meter -> read(meter).verify());
  }
}
