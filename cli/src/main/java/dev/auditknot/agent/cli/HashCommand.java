package dev.auditknot.agent.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.auditknot.agent.cli.console.CommandException;
import dev.auditknot.agent.cli.console.ExitStatus;
import dev.auditknot.agent.config.TextFile;
import dev.auditknot.agent.value.HmacKey;
import dev.auditknot.agent.value.Redactor;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "hash",
    description =
        "Prints a value's fingerprint or HMAC as a record would hold it, to search for it.",
    footerHeading = "%nExample:%n",
    footer = "  java -jar auditknot.jar hash --key-file hmac.key alice@example.com")
@SuppressWarnings("NullAway.Init") // Picocli sets the fields.
final class HashCommand implements Callable<Integer> {
  private static final int MAX_INPUT_BYTES = 16 * 1024 * 1024;

  @Spec private CommandSpec spec;

  @Parameters(
      paramLabel = "VALUE",
      arity = "0..1",
      description =
          "Left out, or -, it is read from standard input, and stays out of the shell's history.")
  private @Nullable String value;

  @Option(
      names = "--key-file",
      paramLabel = "FILE",
      description = "The agent's hmac.key-file. Prints the HMAC instead of the fingerprint.")
  private @Nullable Path keyFile;

  @Option(
      names = "--raw",
      description =
          "Hashes standard input byte for byte, as for a byte[] or a value that ends a line.")
  private boolean raw;

  @Override
  public Integer call() throws IOException {
    HmacKey key = keyFile == null ? null : HmacKey.read(keyFile);
    byte[] bytes = value == null || value.equals("-") ? fromInput() : fromArgument(value);
    spec.commandLine()
        .getOut()
        .print((key == null ? Redactor.fingerprint(bytes) : key.tag(bytes)) + "\n");
    return ExitStatus.FINE;
  }

  private byte[] fromArgument(String text) {
    if (raw) {
      throw new CommandException("--raw reads standard input; leave out the value, or --raw");
    }
    if (text.indexOf('\ufffd') >= 0) {
      throw new CommandException(
          "this locale cannot pass the value's characters to Java; send it on standard input instead");
    }
    return text.getBytes(UTF_8);
  }

  private byte[] fromInput() throws IOException {
    byte[] bytes = System.in.readNBytes(MAX_INPUT_BYTES + 1);
    if (bytes.length == 0) {
      throw new CommandException("no value: give it as an argument, or on standard input");
    }
    if (bytes.length > MAX_INPUT_BYTES) {
      throw new CommandException("the value on standard input is over 16 MiB");
    }
    return raw ? bytes : TextFile.decode(bytes).replaceFirst("\\r?\\n\\z", "").getBytes(UTF_8);
  }
}
