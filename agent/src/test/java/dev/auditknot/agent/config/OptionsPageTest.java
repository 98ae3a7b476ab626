package dev.auditknot.agent.config;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class OptionsPageTest {
  private static final Path PAGE = Path.of("../docs/options.md");
  private static final String MARKER =
      "<!-- OptionsPageTest writes the rest of this page from the table of options. -->\n";
  private static final String COMMAND =
      "mvn -q test -pl agent -am -Dtest=OptionsPageTest -Dsurefire.failIfNoSpecifiedTests=false -Dregenerate";

  @Test
  void pageMatchesTheTable() throws IOException {
    String page = Files.readString(PAGE);
    assertThat(page).contains(MARKER);
    String expected = page.substring(0, page.indexOf(MARKER)) + MARKER + tables();
    if (System.getProperty("regenerate") != null) {
      Files.writeString(PAGE, expected);
    }
    assertThat(Files.readString(PAGE))
        .as("docs/options.md is out of date; run: " + COMMAND)
        .isEqualTo(expected);
  }

  @Test
  void examplesOnThePageMeanWhatItSays(@TempDir Path directory) throws IOException {
    String page = Files.readString(PAGE);
    String example = page.split("```properties\n")[1].split("```")[0];

    Options options = Load.file(directory, example.getBytes(UTF_8));

    assertThat(options.get(TrailOptions.DIR)).hasToString("C:\\ProgramData\\bank\\audit");
    assertThat(options.get(TrailOptions.SERVICE)).isEqualTo("bank #2");
    assertThat(Load.includes(options)).containsExactly("com.acme.billing", "com.acme.Login#check");
    assertThat(page).contains(Load.refusal("rotate.sise=1MB").replace("agent arguments", "line 7"));
  }

  @Test
  void noTwoOptionsShareAnEnvironmentVariable() {
    assertThat(Section.allOptions().stream().map(option -> Source.ENVIRONMENT.spell(option.name)))
        .doesNotHaveDuplicates();
  }

  private static String tables() {
    StringBuilder text = new StringBuilder();
    for (Section section : Section.all()) {
      text.append("\n## " + section.title + "\n\n");
      text.append("| Option | Value | Default | Meaning |\n|---|---|---|---|\n");
      for (Option<?> option : section.options) {
        String byDefault = option.defaultText.isEmpty() ? "" : "`" + option.defaultText + "` ";
        text.append(
            "| `%s` | %s | %s| %s |\n"
                .formatted(option.name, option.type.form(), byDefault, option.description));
      }
    }
    return text.toString();
  }
}
