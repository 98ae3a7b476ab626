package dev.auditknot.agent.writer;

import static org.assertj.core.api.Assertions.assertThat;

import com.exceptionfactory.jagged.x25519.X25519KeyPairGenerator;
import dev.auditknot.agent.writer.FaultyDisk.Stop;
import dev.auditknot.trail.verify.SecretKeys;
import dev.auditknot.trail.verify.Verifier;
import dev.auditknot.trail.verify.VerifyOptions;
import dev.auditknot.trail.write.Recipients;
import dev.auditknot.trail.write.RetentionLimits;
import dev.auditknot.trail.write.Sealer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class EncryptionCrashTest {
  private static final RetentionLimits KEEP_ALL =
      new RetentionLimits(Long.MAX_VALUE, Long.MAX_VALUE);

  @TempDir Path scratch;

  @ParameterizedTest(name = "compress {0}")
  @ValueSource(booleans = {true, false})
  void stoppedAtAnyStepOfEncryptingOneWholeCopySurvivesAndARestartLeavesOnlyTheEncryptedOne(
      boolean compress) throws IOException, GeneralSecurityException {
    KeyPair key = new X25519KeyPairGenerator().generateKeyPair();
    Path keyFile = Files.write(scratch.resolve("key"), key.getPrivate().getEncoded());
    VerifyOptions options =
        VerifyOptions.DEFAULTS.withSecretKeys(SecretKeys.read(List.of(keyFile)));
    Sealer.Steps steps =
        new Sealer.Steps(compress, Recipients.parse(List.of(key.getPublic().toString())));

    int stops = 0;
    for (boolean stopped = true; stopped; stops++) {
      Path directory = Files.createTempDirectory(scratch, "run");
      FaultyDisk disk = new FaultyDisk(directory);
      try (Rig rig = new Rig(directory.resolve("audit"), disk, KEEP_ALL, Instant.EPOCH, steps)) {
        rig.queue(15).queueDurable().write();
        disk.failAt(disk.operations().size() + stops, Integer.MAX_VALUE);
        rig.keepHouse();
      }
      stopped = disk.hasFailed();
      for (Stop stop : Stop.values()) {
        Path copy = Files.createTempDirectory(scratch, "restart");
        disk.copyTo(copy, stop);
        restart(copy.resolve("audit"), steps, options);
      }
    }
    assertThat(stops).isGreaterThan(20);
  }

  private static void restart(Path trail, Sealer.Steps steps, VerifyOptions options)
      throws IOException {
    assertThat(Verifier.verify(trail, options).intact()).isTrue();
    try (Rig rig = new Rig(trail, new UnsyncedDisk(), KEEP_ALL, Instant.EPOCH, steps)) {
      assertThat(rig.write().keepHouse().stop().warnings).isEmpty();
    }
    assertThat(Verifier.verify(trail, options).complete()).isTrue();
    try (Stream<Path> files = Files.walk(trail)) {
      assertThat(
              files
                  .map(file -> file.getFileName().toString())
                  .filter(name -> name.startsWith("0000000000000001.")))
          .containsExactlyInAnyOrder(
              "0000000000000001.jsonl.zst.age", "0000000000000001.jsonl.zst.age.sha256");
    }
  }
}
