package dev.auditknot.agent.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SourcesTest {
  @TempDir Path directory;

  @Test
  void laterSourcesWinAndIncludesAddUp() throws IOException {
    String file = file("service=file\ndir=file\nqueue.capacity=1\ntext.max-length=1\ninclude=a");

    Options options =
        Options.load(
            "service=argument,include=d,a",
            Map.of(
                "AUDITKNOT_CONFIG",
                file,
                "AUDITKNOT_SERVICE",
                "env",
                "AUDITKNOT_DIR",
                "env",
                "AUDITKNOT_QUEUE_CAPACITY",
                "2",
                "AUDITKNOT_INCLUDE",
                "b"),
            Map.of(
                "auditknot.service",
                "property",
                "auditknot.dir",
                "property",
                "auditknot.include",
                "c"));

    assertThat(options.get(CaptureOptions.TEXT_MAX_LENGTH)).isEqualTo(1);
    assertThat(options.get(QueueOptions.CAPACITY)).isEqualTo(2);
    assertThat(options.get(TrailOptions.DIR)).hasToString("property");
    assertThat(options.get(TrailOptions.SERVICE)).isEqualTo("argument");
    assertThat(options.entries(SelectionOptions.INCLUDE))
        .extracting(Entry::value, Entry::origin)
        .containsExactly(
            tuple("a", file + " line 5"),
            tuple("b", "environment variable AUDITKNOT_INCLUDE"),
            tuple("c", "system property auditknot.include"),
            tuple("d", "agent arguments"));
  }

  @Test
  void commasSeparateOptionsExceptInBracketsAndBeforePiecesWithNoEquals() {
    Options options =
        Load.arguments(
            "include=a.B#m(int, String[]),c,dir=x,y"
                + ",method[a.B#m(byte[],int)].detail.Size=arg1,package[a].exclude=get*,config"
                + ",service=k=v,");

    assertThat(Load.includes(options)).containsExactly("a.B#m(int,String[])", "c");
    assertThat(options.get(TrailOptions.DIR)).hasToString("x,y");
    assertThat(options.get(TrailOptions.SERVICE)).isEqualTo("k=v");
    assertThat(options.entries(SelectionOptions.METHOD.detail()))
        .extracting(Entry::index, Entry::name, Entry::value)
        .containsExactly(tuple("a.B#m(byte[],int)", "Size", "arg1"));
    assertThat(options.entries(SelectionOptions.PACKAGE_EXCLUDE).get(0).value())
        .containsExactly("get*", "config");
  }

  @Test
  void strayBracketDoesNotSwallowTheNextOption() {
    assertThat(Load.arguments("dir=a(b,c,required=true").get(TrailOptions.REQUIRED)).isTrue();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      rotate.sise=1MB             | unknown option "rotate.sise"; did you mean "rotate.size"?
      rotate_size=1MB             | did you mean "rotate.size"?
      dri=x                       | did you mean "dir"?
      pakage[com.acme].audit=off  | did you mean "package[com.acme].audit"?
      method[a.B#m].details.id=x  | did you mean "method[a.B#m].detail.id"?
      method[a.B#m].detail=x      | did you mean "method[a.B#m].detail.NAME"?
      package.audit=off           | did you mean "package[...].audit"?
      package[com.acme.audit=off  | lacks a closing ]
      zzzzzzzz=1                  | the nearest is
      audit.properties            | did you mean "config=audit.properties"?
      dir=audit,required          | "required" has no value
      """)
  void wrongNameGetsTheNearestSpelling(String arguments, String advice) {
    assertThat(Load.refusal(arguments)).startsWith("agent arguments: ").contains(advice);
  }

  @Test
  void eachSourceIsAdvisedInItsOwnSpellingAndNoValueIsShown() {
    assertThat(
            Load.refusal(() -> Options.load("", Map.of("AUDITKNOT_QUEUE_MAXWAIT", "s3"), Map.of())))
        .startsWith("environment variable AUDITKNOT_QUEUE_MAXWAIT: ")
        .endsWith("did you mean \"AUDITKNOT_QUEUE_MAX_WAIT\"?")
        .doesNotContain("s3");
    assertThat(Load.refusal(() -> Options.load("", Map.of(), Map.of("auditknot.servce", "x"))))
        .startsWith("system property auditknot.servce: ")
        .endsWith("did you mean \"auditknot.service\"?");
  }

  @Test
  void environmentTakesIndexedOptions() {
    Options options =
        Options.load("", Map.of("AUDITKNOT_METHOD[a_b.C#m]_RESOURCE_ID", "arg0"), Map.of());

    assertThat(options.entries(SelectionOptions.METHOD.resourceId()))
        .extracting(Entry::index, Entry::value)
        .containsExactly(tuple("a_b.C#m", "arg0"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "SERVICE_HOST",
        "SERVICE_PORT",
        "SERVICE_PORT_HTTP",
        "PORT",
        "PORT_80_TCP",
        "PORT_80_TCP_ADDR",
        "DEMO_SERVICE_HOST",
        "DEMO_PORT",
        "VERSION"
      })
  void variablesOfKubernetesAndDockerfilesAreLeftAlone(String name) {
    Options options = Options.load("", Map.of("AUDITKNOT_" + name, "tcp://10.0.0.1:80"), Map.of());

    assertThat(options.canonicalText()).isEqualTo(Load.arguments("").canonicalText());
  }

  @Test
  void emptyVariableDoesNotSwitchRedactionOff() {
    Options options = Options.load("", Map.of("AUDITKNOT_REDACT_NAMES", ""), Map.of());

    assertThat(options.get(CaptureOptions.REDACT_NAMES)).contains("password");
  }

  @Test
  void fileOptionsAreRefusedBesideAnotherOutputUnlessItOverridesThem() throws IOException {
    assertThat(Load.refusal("retention.max-age=7y,output=STDOUT"))
        .contains("retention.max-age has no effect with output=stdout");
    assertThat(
            Load.arguments("output=stdout,config=" + file("retention.max-age=7y"))
                .get(TrailOptions.OUTPUT))
        .isEqualTo(TrailOptions.Output.STDOUT);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"dir=a,output=none", "plugins=a,output=none", "http.forwarded-header=forwarded"})
  void optionThatCouldHaveNoEffectIsRefused(String arguments) {
    assertThat(Load.refusal(arguments)).contains(arguments.split("=", -1)[0] + " has no effect");
  }

  @Test
  void strayTokenIsNotRepeated() throws IOException {
    assertThat(Load.refusal("s3cr3t-t0ken")).contains("has no value").doesNotContain("s3cr3t");
    assertThat(Load.refusal("config=" + file("service = a\ns3cr3t-t0ken")))
        .contains("line 2", "has no value")
        .doesNotContain("s3cr3t");
  }

  @Test
  void canonicalTextDependsOnTheSettingsAlone() throws IOException {
    String plain =
        Load.arguments("rotate.size=1MB,include=a,b,method[C#m(x,y)].action=go").canonicalText();
    String file =
        file("METHOD[ C#m(x, y) ].Action: go\ninclude=b\nretention.max-age=1d\ndir=./audit");

    Options respelt =
        Options.load(
            "config=" + file + ",include=a,retention.max-age=,compress=ZSTD,key.interval=900s",
            Map.of("AUDITKNOT_ROTATE_SIZE", "1024 KiB"),
            Map.of());

    assertThat(respelt.canonicalText()).isEqualTo(plain);
    assertThat(plain)
        .contains("\nrotate.size=1048576\n", "\ninclude=b\n", "\nmethod[C#m(x,y)].action=go\n");
  }

  private String file(String text) throws IOException {
    return Files.writeString(directory.resolve("a.properties"), text).toString();
  }
}
