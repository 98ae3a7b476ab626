package dev.auditknot.trail.write;

import dev.auditknot.trail.format.Format;
import dev.auditknot.trail.format.SigningKey;
import dev.auditknot.trail.format.VerifyingKey;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Locale;

/** A stream's private keys in {@code state/}: the current one, and during a change the next. */
final class PrivateKeys {
  private static final String SUFFIX = ".key";

  private final Path state;
  private final Disk disk;

  PrivateKeys(Path stream, Disk disk) {
    this.state = stream.resolve(Format.STATE_DIRECTORY);
    this.disk = disk;
  }

  /** The private half of the key, proven by a trial signature. */
  SigningKey.Pair load(VerifyingKey key) throws IOException {
    try {
      SigningKey signing = SigningKey.fromPem(Files.readAllBytes(fileOf(key)));
      byte[] trial = {};
      if (key.verifies(trial, signing.sign(trial))) {
        return new SigningKey.Pair(signing, key);
      }
    } catch (NoSuchFileException | IllegalArgumentException e) {
      // Missing and unusable come to the same.
    }
    throw lost(state);
  }

  static StreamLostException lost(Path state) {
    return new StreamLostException(
        "key_lost", StreamLostException.Extent.NONE, "its signing key is not in " + state);
  }

  void store(SigningKey.Pair key) throws IOException {
    Path file = fileOf(key.verifying());
    try {
      disk.write(file, Modes.OWNER_ONLY.active(), key.signing().toPem());
      disk.syncDirectory(state);
    } catch (IOException e) {
      disk.delete(file);
      throw e;
    }
  }

  /** Overwrites and deletes every other key. */
  void destroyAllBut(VerifyingKey current) throws IOException {
    for (Path file : StreamFiles.list(state)) {
      // Where letter case does not count, load finds a key whose name a copy has changed.
      String name = StreamFiles.name(file).toLowerCase(Locale.ROOT);
      if (name.endsWith(SUFFIX) && !name.equals(StreamFiles.name(fileOf(current)))) {
        try (Disk.Handle old = disk.open(file)) {
          byte[] zeros = new byte[(int) Files.size(file)];
          old.overwrite(0, zeros, zeros.length);
          old.sync();
        } catch (IOException e) {
          // A full copy-on-write disk cannot overwrite; the key must go all the same.
        }
        disk.delete(file);
        disk.syncDirectory(state);
      }
    }
  }

  private Path fileOf(VerifyingKey key) {
    return state.resolve(key.streamId() + SUFFIX);
  }
}
