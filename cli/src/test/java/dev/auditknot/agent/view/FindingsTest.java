package dev.auditknot.agent.view;

import static org.assertj.core.api.Assertions.assertThat;

import dev.auditknot.agent.cli.input.FilterOptions;
import dev.auditknot.trail.format.CollectorPolicy;
import dev.auditknot.trail.verify.VerifyOptions;
import dev.auditknot.trail.write.Author;
import dev.auditknot.trail.write.Clocks;
import dev.auditknot.trail.write.CollectorLog;
import dev.auditknot.trail.write.LocalDisk;
import dev.auditknot.trail.write.Modes;
import dev.auditknot.trail.write.TrailSettings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;

class FindingsTest {
  @Test
  void theTimeBetweenACollectorsEntriesIsNoOutage(@TempDir Path trail, @TempDir Path locks)
      throws IOException, InterruptedException {
    Files.createDirectory(locks.resolve("state"));
    TrailSettings settings =
        new TrailSettings(
            trail,
            new Author("shop", Map::of, null, List.of()),
            1 << 20,
            true,
            Modes.OWNER_ONLY,
            new LocalDisk(Runnable::run),
            Clocks.SYSTEM,
            (topic, message) -> {});
    CollectorLog log = new CollectorLog(settings, locks, new CollectorPolicy(1000, 1000, false));
    Thread.sleep(5);
    log.append(List.of());
    FilterOptions filters = new FilterOptions();
    CommandLine view = new CommandLine(CommandSpec.create()).addMixin("filters", filters);
    view.parseArgs();

    Findings findings =
        Findings.read(
            new ViewedTrail(trail, VerifyOptions.DEFAULTS, filters, view.getCommandSpec()),
            bytes -> {});

    assertThat(findings.streams()).hasSize(1);
    assertThat(findings.broken()).isEmpty();
    assertThat(findings.outages()).isEmpty();
  }
}
