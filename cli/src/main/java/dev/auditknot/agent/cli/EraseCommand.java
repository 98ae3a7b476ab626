package dev.auditknot.agent.cli;

import dev.auditknot.agent.cli.console.CommandException;
import dev.auditknot.agent.cli.console.Progress;
import dev.auditknot.agent.cli.input.AccessLog;
import dev.auditknot.agent.cli.input.KeyFiles;
import dev.auditknot.agent.cli.input.ReaderKeyOptions;
import dev.auditknot.agent.cli.output.ErasureText;
import dev.auditknot.agent.cli.output.OutputFormat;
import dev.auditknot.agent.cli.output.RecordPrinter;
import dev.auditknot.agent.cli.output.ResultLines;
import dev.auditknot.agent.process.StartDetail;
import dev.auditknot.trail.erase.Choice;
import dev.auditknot.trail.erase.Eraser;
import dev.auditknot.trail.erase.Outcome;
import dev.auditknot.trail.erase.Plan;
import dev.auditknot.trail.erase.Receipt;
import dev.auditknot.trail.erase.Request;
import dev.auditknot.trail.erase.Subject;
import dev.auditknot.trail.format.VerifyingKey;
import dev.auditknot.trail.verify.VerifyOptions;
import dev.auditknot.trail.write.Faults;
import dev.auditknot.trail.write.LocalDisk;
import dev.auditknot.trail.write.Recipients;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.Callable;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "erase",
    description = "Removes one person, or one record, from a trail, which still verifies.",
    sortOptions = false,
    footerHeading = "%nExamples:%n",
    footer = {
      "  java -jar auditknot.jar erase audit --subject u-1400 --dry-run",
      "  java -jar auditknot.jar erase audit --subject u-1400 --key officer.pem \\",
      "      --reason \"request 7\" --out receipt.jsonl",
      "  java -jar auditknot.jar erase backup --apply receipt.jsonl \\",
      "      --erasure-key officer.pub"
    })
@SuppressWarnings("NullAway.Init") // Picocli sets the fields.
final class EraseCommand implements Callable<Integer> {
  private static final int MAX_REASON_CHARS = 500;
  private static final Pattern PLACE = Pattern.compile("([0-9a-f]{8,32}):([1-9]\\d{0,17})");

  @Spec private CommandSpec spec;

  @Parameters(paramLabel = "PATH", description = "The directory of a trail or of a stream.")
  private Path path;

  @Option(
      names = "--subject",
      paramLabel = "ID",
      description =
          "An identifier of the person, such as a user id or an e-mail address. Repeatable.")
  private List<String> ids = new ArrayList<>();

  @Option(
      names = "--mentions",
      description =
          "Also erase records that hold an identifier inside a longer text, or in another letter case.")
  private boolean mentions;

  @Option(
      names = "--record",
      paramLabel = "STREAM:SEQ",
      description = "One record to erase. Eight digits of the stream's id are enough. Repeatable.")
  private List<String> places = new ArrayList<>();

  @Option(names = "--key", paramLabel = "PEM", description = "The private erasure key.")
  private @Nullable Path keyFile;

  @Option(
      names = "--reason",
      paramLabel = "TEXT",
      description = "Why, such as a ticket's number. It stays in the trail.")
  private @Nullable String reason;

  @Option(
      names = "--out",
      paramLabel = "FILE",
      description = "Add the erased lines to this receipt, for other copies of the trail.")
  private @Nullable Path out;

  @Option(
      names = "--apply",
      paramLabel = "RECEIPT",
      description = "Erase what a receipt has. This needs no private key.")
  private @Nullable Path receiptFile;

  @Option(names = "--dry-run", description = "List the records, and change none.")
  private boolean dryRun;

  @Mixin private ReaderKeyOptions keys;

  @Option(
      names = "--recipient",
      paramLabel = "KEY",
      description =
          "Another age public key that encrypted segments are for, beside those of --decrypt. Repeatable.")
  private List<String> recipients = new ArrayList<>();

  @Override
  public Integer call() throws IOException {
    requireOnePurpose();
    ExecutorService workers =
        Executors.newFixedThreadPool(Runtime.getRuntime().availableProcessors());
    try {
      Plan plan = plan(workers);
      Eraser eraser = survey(plan);
      Outcome outcome = dryRun ? eraser.foresee() : erase(eraser);
      return new ErasureText(spec.commandLine(), dryRun, out).print(outcome, plan.choice());
    } finally {
      workers.shutdown();
    }
  }

  private Eraser survey(Plan plan) throws IOException {
    if (dryRun) {
      // The identifiers are withheld, or this record would name the person and need erasing too.
      AccessLog.record(
          path,
          spec,
          AccessLog.argumentsOf(spec).stream()
              .map(given -> ids.stream().anyMatch(given::contains) ? "[withheld]" : given)
              .toList());
    }
    try (Progress progress = new Progress("Reading", path, spec.commandLine().getErr());
        ResultLines lines = new ResultLines(progress);
        RecordPrinter printer = new RecordPrinter(OutputFormat.byDefault(), lines)) {
      Eraser eraser =
          new Eraser(
              path,
              plan.reading(progress),
              record -> {
                if (dryRun) {
                  printer.print(record);
                }
              });
      printer.flush();
      return eraser;
    } catch (IOException e) {
      throw new CommandException(Faults.describe(e) + ". Nothing was changed", e);
    }
  }

  private Outcome erase(Eraser eraser) {
    try {
      return eraser.erase();
    } catch (IOException e) {
      throw new CommandException(
          Faults.describe(e)
              + (eraser.hasBegun()
                  ? ". The trail still verifies; mend the cause, and run this again to finish"
                  : ". Nothing was changed"),
          e);
    }
  }

  private void requireOnePurpose() {
    if (ids.stream().anyMatch(String::isBlank)) {
      throw new CommandException("--subject is empty; give an identifier of the person");
    } else if (receiptFile != null) {
      if (mentions
          || !places.isEmpty()
          || Stream.of(keyFile, reason, out).anyMatch(Objects::nonNull)) {
        throw new CommandException(
            "--apply erases what the receipt has, so it takes none of --key, --reason, --out, --record and --mentions");
      }
    } else if (ids.isEmpty() && (places.isEmpty() || mentions)) {
      throw new CommandException(
          "say what to erase: --subject ID, --record STREAM:SEQ or --apply RECEIPT");
    } else if (!dryRun && (keyFile == null || reason == null || reason.isBlank())) {
      throw new CommandException(
          "erasing needs --key and --reason; --dry-run lists the records without them");
    }
  }

  private Plan plan(Executor workers) throws IOException {
    VerifyOptions reading = keys.apply(VerifyOptions.DEFAULTS);
    Subject subject = new Subject(ids.stream().map(String::strip).toList());
    try {
      Recipients.parse(recipients);
    } catch (IllegalArgumentException e) {
      throw new CommandException("--recipient: " + e.getMessage(), e);
    }
    Choice choice;
    if (receiptFile != null) {
      List<VerifyingKey> trusted = new ArrayList<>(reading.erasureKeys());
      trusted.addAll(Eraser.namedKeys(path));
      choice = Receipt.read(receiptFile, trusted);
    } else {
      choice = new Request(subject, mentions, places(), authority(subject));
    }
    return new Plan(
        choice,
        subject,
        reading,
        recipients,
        out,
        new StartDetail(() -> ""),
        new LocalDisk(Runnable::run),
        workers);
  }

  private Request.@Nullable Authority authority(Subject subject) throws IOException {
    String why = Objects.requireNonNullElse(reason, "").strip();
    if (why.length() > MAX_REASON_CHARS || subject.isMentionedIn(why)) {
      throw new CommandException(
          "--reason stays in the trail, so it must not name the person, and has at most "
              + MAX_REASON_CHARS
              + " characters; give a ticket's number");
    }
    return keyFile == null
        ? null
        : new Request.Authority(
            KeyFiles.secretErasureKey(keyFile), System.currentTimeMillis(), why);
  }

  private Map<String, Set<Long>> places() {
    Map<String, Set<Long>> byStream = new TreeMap<>();
    for (String text : places) {
      Matcher place = PLACE.matcher(text.strip().toLowerCase(Locale.ROOT));
      if (!place.matches()) {
        throw new CommandException(
            "--record takes a stream's id and a seq, such as 883cf532:42, and not " + text);
      }
      byStream
          .computeIfAbsent(place.group(1), id -> new TreeSet<>())
          .add(Long.valueOf(place.group(2)));
    }
    return byStream;
  }
}
