package dev.auditknot.agent.cli;

import dev.auditknot.trail.format.VerifyingKey;
import dev.auditknot.trail.verify.Anchor;
import dev.auditknot.trail.verify.AnchorFile;
import dev.auditknot.trail.verify.TrailReport;
import dev.auditknot.trail.verify.Verifier;
import dev.auditknot.trail.verify.VerifyOptions;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "verify",
    description = "Checks chain, signatures and checksums, and says what is and is not proven.",
    sortOptions = false,
    footerHeading = "%nExamples:%n",
    footer = {
      "  java -jar auditknot.jar verify audit",
      "  java -jar auditknot.jar verify audit --anchor anchors.jsonl --strict",
      "  java -jar auditknot.jar verify captured-output.log --json"
    })
@SuppressWarnings("NullAway.Init") // Picocli sets the fields.
final class VerifyCommand implements Callable<Integer> {
  private static final int MAX_PEM_BYTES = 64 * 1024;

  @Spec private CommandSpec spec;

  @Parameters(paramLabel = "PATH", description = "A trail, a stream, a segment or a log file.")
  private Path path;

  @Option(
      names = "--anchor",
      paramLabel = "FILE",
      description = "Records that were kept elsewhere, which the trail must reach. Repeatable.")
  private @Nullable List<Path> anchorFiles;

  @Option(
      names = "--identity",
      paramLabel = "PEM",
      description = "The public half of identity.key, which must vouch for every stream.")
  private @Nullable Path identityFile;

  @Option(
      names = "--last",
      paramLabel = "N",
      description = "Read only the segments with each stream's newest N records.")
  private long last = Long.MAX_VALUE;

  @Option(names = "--strict", description = "Also fail on an open stream or on dropped events.")
  private boolean strict;

  @Option(names = "--json", description = "Print the report as one JSON object.")
  private boolean json;

  @Override
  public Integer call() throws IOException {
    if (last < 1) {
      throw new CommandException("--last takes a number of records from 1 up, not " + last);
    }
    List<Anchor> anchors = new ArrayList<>();
    for (Path file : Objects.requireNonNullElse(anchorFiles, List.<Path>of())) {
      anchors.addAll(AnchorFile.read(file));
    }
    VerifyingKey identity = identityFile == null ? null : identity(identityFile);
    TrailReport report;
    try (Progress progress = new Progress("Verifying", path, spec.commandLine().getErr())) {
      report = Verifier.verify(path, new VerifyOptions(anchors, identity, last, progress));
    }
    boolean ok = strict ? report.complete() : report.intact();
    PrintWriter out = spec.commandLine().getOut();
    if (json) {
      out.println(JsonReport.of(report, ok));
    } else {
      new TextReport(out).print(report, strict, identity != null);
    }
    return ok ? ExitStatus.FINE : ExitStatus.BROKEN;
  }

  private static VerifyingKey identity(Path file) throws IOException {
    try (InputStream in = Files.newInputStream(file)) {
      return VerifyingKey.fromPem(in.readNBytes(MAX_PEM_BYTES));
    } catch (FileSystemException e) {
      throw e;
    } catch (IOException | IllegalArgumentException e) {
      throw new CommandException(
          "--identity "
              + file
              + ": "
              + e.getMessage()
              + "; it takes the public half, from: openssl pkey -in identity.pem -pubout",
          e);
    }
  }
}
