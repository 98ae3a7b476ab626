package dev.auditknot.agent.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.auditknot.agent.index.FrameworkIndex;
import java.util.Map;
import org.junit.jupiter.api.Test;

class PresetTest {
  @Test
  void webSetsWhatItsReleasePromised() {
    assertThat(load("preset=web").canonicalText().lines())
        .contains(
            "http.audit=mutating",
            "security.audit=true",
            "security.logins=first",
            "entity.audit=values",
            "sql.audit=writes");
    assertThat(load("").canonicalText().lines()).contains("http.audit=none", "preset=none");
  }

  @Test
  void aGivenOptionWinsInAnyOrderAndFromAnySource() {
    assertThat(load("http.audit=all,preset=WEB").canonicalText().lines())
        .contains("http.audit=all", "security.audit=true");
    Options options = Options.load("preset=web", Map.of("AUDITKNOT_HTTP_AUDIT", "none"), Map.of());
    assertThat(options.isOn("http.audit")).isFalse();
  }

  @Test
  void anyPartCanBeTurnedOffWithoutRefusingTheRest() {
    for (String setting : FrameworkIndex.values(FrameworkIndex.Kind.PRESET, "web")) {
      String name = setting.substring(0, setting.indexOf('='));
      String off = name + "=" + Key.find(Source.FILE, name).orElseThrow().option().defaultText;
      assertThat(load("preset=web").canonicalText().lines()).contains(setting);
      assertThat(load("preset=web," + off).canonicalText().lines()).contains(off);
    }
  }

  @Test
  void anUnknownPresetIsRefusedWithTheChoices() {
    assertThatThrownBy(() -> load("preset=wev")).hasMessageContaining("none, web");
  }

  private static Options load(String arguments) {
    return Options.load(arguments, Map.of(), Map.of());
  }
}
