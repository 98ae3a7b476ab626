package dev.auditknot.agent.cli.input;

import dev.auditknot.agent.cli.console.CommandException;
import dev.auditknot.trail.verify.SecretKeys;
import dev.auditknot.trail.verify.VerifyOptions;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import picocli.CommandLine.Option;

/**
 * The keys with which a reader opens an encrypted trail, or trusts a pruned or erased one, as a
 * mixin.
 */
public final class ReaderKeyOptions {
  @Option(
      names = "--decrypt",
      paramLabel = "KEYFILE",
      description = "A file from age-keygen, to read encrypted segments with. Repeatable.")
  private List<Path> secretKeyFiles = new ArrayList<>();

  @Option(
      names = "--erasure-key",
      paramLabel = "PEM",
      description = "The public half of a key that may have erased records. Repeatable.")
  private List<Path> erasureKeyFiles = new ArrayList<>();

  @Option(
      names = "--collector",
      paramLabel = "ID",
      description =
          "The id of a collector's log, on whose word its copy may be pruned or encrypted. Repeatable.")
  private List<String> collectorIds = new ArrayList<>();

  public VerifyOptions apply(VerifyOptions given) throws IOException {
    VerifyOptions options =
        withCollectors(given).withErasureKeys(KeyFiles.erasureKeys(erasureKeyFiles));
    if (secretKeyFiles.isEmpty()) {
      return options;
    }
    for (Path file : secretKeyFiles) {
      if (file.toString().toUpperCase(Locale.ROOT).contains("AGE-SECRET-KEY-1")) {
        throw new CommandException("--decrypt takes the name of a file, and not the key itself");
      }
    }
    return options.withSecretKeys(SecretKeys.read(secretKeyFiles));
  }

  /** Only what the reader of an export needs too. */
  public VerifyOptions forExport() throws IOException {
    return VerifyOptions.DEFAULTS.withErasureKeys(KeyFiles.erasureKeys(erasureKeyFiles));
  }

  private VerifyOptions withCollectors(VerifyOptions options) {
    try {
      return collectorIds.isEmpty() ? options : options.withCollectors(collectorIds);
    } catch (IllegalArgumentException e) {
      throw new CommandException(
          "--collector: " + e.getMessage() + "; collect prints it at each start", e);
    }
  }
}
