package dev.auditknot.agent.cli.input;

import dev.auditknot.agent.cli.console.CommandException;
import dev.auditknot.trail.format.SigningKey;
import dev.auditknot.trail.format.VerifyingKey;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/** Reads the Ed25519 keys that options name. */
public final class KeyFiles {
  private static final int MAX_PEM_BYTES = 64 * 1024;

  private KeyFiles() {}

  public static VerifyingKey identity(Path file) throws IOException {
    return read(
        "--identity",
        file,
        VerifyingKey::fromPem,
        "the public half, from: openssl pkey -in identity.pem -pubout");
  }

  public static List<VerifyingKey> erasureKeys(List<Path> files) throws IOException {
    List<VerifyingKey> keys = new ArrayList<>();
    for (Path file : files) {
      keys.add(
          read(
              "--erasure-key",
              file,
              VerifyingKey::fromPem,
              "the public half, from: openssl pkey -in officer.pem -pubout"));
    }
    return keys;
  }

  public static SigningKey secretErasureKey(Path file) throws IOException {
    return read(
        "--key",
        file,
        SigningKey::fromPem,
        "the private key with no passphrase, from: openssl genpkey -algorithm ed25519");
  }

  private static <K> K read(String option, Path file, Function<byte[], K> parser, String takes)
      throws IOException {
    if (file.toString().contains("PRIVATE KEY")) {
      throw new CommandException(option + " takes the name of a file, and not the key itself");
    }
    try (InputStream in = Files.newInputStream(file)) {
      return parser.apply(in.readNBytes(MAX_PEM_BYTES));
    } catch (FileSystemException e) {
      throw e;
    } catch (IOException | IllegalArgumentException e) {
      throw new CommandException(
          option + " " + file + ": " + e.getMessage() + "; it takes " + takes, e);
    }
  }
}
