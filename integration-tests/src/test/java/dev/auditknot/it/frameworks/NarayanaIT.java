package dev.auditknot.it.frameworks;

import static org.assertj.core.api.Assertions.assertThat;

import dev.auditknot.it.support.Result;
import dev.auditknot.it.support.Site;
import dev.auditknot.it.support.Slow;
import dev.auditknot.it.support.Trails;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

@Slow
class NarayanaIT {
  static List<Stack> stacks() {
    return Stack.all(Stack.Scene.NARAYANA);
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("stacks")
  void aCallHasTheTrueEndOfItsTransaction(Stack stack, @TempDir Path directory) throws IOException {
    Result result = new Service(stack, directory, "OnNarayana").jvm().run().assertStatus(0);

    assertThat(result.err()).doesNotContain("auditknot:");
    assertThat(Trails.events(directory.resolve("audit")))
        .map(record -> Site.fields(record, "resource.id outcome error.kind transaction"))
        .containsExactly(
            "between success - -",
            "inner success - committed",
            "outer failure rolled_back rolled_back",
            "- success - mixed",
            "moved success - committed",
            "before success - committed",
            "after success - -",
            "mixed success - mixed",
            "undone failure rolled_back rolled_back",
            "hazard failure transaction_in_doubt unknown",
            "slow failure rolled_back rolled_back",
            "too-late failure rolled_back rolled_back",
            "outside success - -");
    assertThat(result.out().lines().filter(line -> line.startsWith("threw ")))
        .containsExactly(
            "threw HeuristicMixedException",
            "threw RollbackException",
            "threw HeuristicMixedException",
            "threw RollbackException");
  }
}
