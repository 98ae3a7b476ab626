package dev.auditknot.agent.forward;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.auditknot.agent.config.OptionException;
import dev.auditknot.agent.config.Options;
import dev.auditknot.agent.warn.Warnings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RouteTest {
  @TempDir private Path dir;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      url=http://h | forward[a].type is missing
      type=http | forward[a].url is missing
      type=splonk | did you mean "splunk"
      type=kafka | add its jar to plugins
      type=splunk url=https://h | forward[a].token-file is missing
      type=http url=https://me:s3cret@h | must not hold credentials
      type=http url=ftp://h/?s3cret | must be like https://host:port
      type=http url=http://h/?s3cret^ | must be like https://host:port
      type=syslog url=udp://h:514 | must be like tls://host:port
      type=syslog url=tcp://h header.X=1 | header.X has no effect with type=syslog
      type=syslog url=tcp://h max-frame=1KB | at least 2KB
      type=http url=http://h max-frame=8KB | max-frame has no effect with type=http
      type=http url=http://h index=x | index has no effect with type=http
      type=http url=http://h property.x=1 | property.x has no effect
      type=elasticsearch url=http://h index=Audit | must be in lower case
      type=http url=http://h token-file=s3cret | no such file
      type=http url=http://h token-file=DIR/lines/s3cret | Not a directory
      type=http url=http://h token-file=DIR/empty | names an empty file
      type=http url=http://h token-file=DIR/lines | one line of ASCII
      type=http url=http://h token-env=s3cret | an environment variable that is set
      type=http url=http://h user=me | token-file is missing
      type=http url=http://h header.Host=x | not a header that can be set
      type=http url=http://h ca-file=DIR/lines | has no effect without TLS
      type=http url=https://h ca-file=DIR/lines | BEGIN CERTIFICATE
      type=http url=https://h key-file=DIR/lines | openssl pkcs8
      """)
  void aWrongOptionIsNamedWithoutItsSecret(String keys, String message) throws IOException {
    Files.writeString(dir.resolve("empty"), "\n");
    Files.writeString(dir.resolve("lines"), "s3cret\r\nX-More: s3cret");

    assertThatThrownBy(() -> routes(forward(keys.replace("DIR", dir.toString()))))
        .isInstanceOf(OptionException.class)
        .hasMessageContaining(message)
        .hasMessageNotContaining("s3cret");
  }

  @Test
  void aNameCannotLeadOutOfTheStateDirectory() {
    assertThatThrownBy(() -> routes("forward[../x].type=http"))
        .hasMessageContaining("a forwarder's name");
  }

  @Test
  void aPluginThatIsNoJarIsNamed() throws IOException {
    Path jar = Files.writeString(dir.resolve("x.jar"), "<html>");

    assertThatThrownBy(() -> routes(forward("type=x") + ",plugins=" + jar))
        .hasMessageContaining("x.jar: not a jar");
  }

  @Test
  void anOutputWithNoFilesIsRefused() {
    assertThatThrownBy(() -> Forwarding.refuse(load(forward("type=http"))))
        .hasMessageContaining("needs output=file");
  }

  @Test
  void theConfigurationsHashCoversTheReceiverAndNoSecret() {
    String text =
        load(forward(
                "type=x url=https://me:s3cret@h:1/s3cret?s3cret header.X=s3cret property.p=s3cret token-env=s3cret"))
            .canonicalText();

    assertThat(text)
        .contains("forward[a].url=https://h:1\n", "forward[a].property.p=")
        .doesNotContain("s3cret");
  }

  private static String forward(String keys) {
    return "forward[a]." + keys.replace(" ", ",forward[a].");
  }

  private static List<Route> routes(String arguments) {
    return Route.all(load(arguments), new Warnings(line -> {}, System::nanoTime));
  }

  private static Options load(String arguments) {
    return Options.load(arguments, Map.of(), Map.of());
  }
}
