package dev.auditknot.agent.frameworks.http;

import static org.assertj.core.api.Assertions.assertThat;

import dev.auditknot.agent.config.Options;
import dev.auditknot.agent.warn.Warnings;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ProxiesTest {
  private final List<String> warned = new ArrayList<>();

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          192.0.2.9 | x-forwarded-for | 198.51.100.1                        | 192.0.2.9
          10.0.0.1  | x-forwarded-for | 10.0.0.5, 198.51.100.1:80, 10.0.0.2 | 198.51.100.1
          10.0.0.1  | x-forwarded-for | 10.0.0.3,,10.0.0.2                  | 10.0.0.3
          10.0.0.1  | x-forwarded-for | 198.51.100.1, unknown, 10.0.0.2     | 10.0.0.2
          10.0.0.1  | x-forwarded-for | example.com                         | 10.0.0.1
          10.0.0.1  | forwarded       | for="192.0.2.6, For=198.51.100.1    | 198.51.100.1
          10.0.0.1  | forwarded       | for=198.51.100.1;host="a,for=::6"   | 198.51.100.1
          10.0.0.1  | forwarded       | for=192.0.2.6, for=_hidden          | 10.0.0.1
          """)
  void theClientIsTheNearestAddressThatIsNotTrusted(
      String peer, String header, String value, String client) {
    assertThat(client("", peer, Map.of(header, value)).address()).hasToString(client);
  }

  @Test
  void headersThatDisagreeAreBelievedOnlyOnceAnOptionNamesOne() {
    Map<String, String> headers =
        Map.of("x-forwarded-for", "192.0.2.6", "forwarded", "for=198.51.100.1");

    assertThat(client("", "10.0.0.1", headers).address()).hasToString("10.0.0.1");
    assertThat(warned).singleElement().asString().contains("http.forwarded-header");
    assertThat(client(",http.forwarded-header=Forwarded", "10.0.0.1", headers).address())
        .hasToString("198.51.100.1");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          Subject="CN=far",By=a;SUBJECT="CN=\\"a;b=c\\",O=d";Hash=1 | CN="a;b=c",O=d
          Subject="open,Subject="CN=near"                           | CN=near
          Subject="";URI=spiffe://acme/billing                      | spiffe://acme/billing
          Subject="CN=far",Hash=1                                   |
          [{"subject":"CN=far"},{"by":["a"],"subject":"CN=\\"{a}\\",O=d"}] | CN="{a}",O=d
          [{"subject":"open,{"hash":"1","subject":"CN=near"}]       | CN=near
          [{"subject":"","uri":["spiffe://acme/billing"]}]          | spiffe://acme/billing
          [{"subject":"CN=far"}],Subject="CN=near"                  | CN=near
          [{"subject":"CN=far"},{"hash":"1"}]                       |
          [{"subject":"CN=cut",]                                    |
          []                                                        |
          """)
  void theCertificateIsThatOfTheLastElement(String header, String subject) {
    Map<String, String> headers = Map.of("x-forwarded-client-cert", header);

    assertThat(client("", "10.0.0.1", headers).certificateSubject()).isEqualTo(subject);
    assertThat(client("", "192.0.2.9", headers).certificateSubject()).isNull();
  }

  private Client client(String more, String peer, Map<String, String> headers) {
    Options options = Options.load("http.trusted-proxies=10.0.0.0/8" + more, Map.of(), Map.of());
    return new Proxies(options, new Warnings(warned::add, System::nanoTime))
        .client(Address.parse(peer), name -> headers.getOrDefault(name, ""));
  }
}
