package dev.auditknot.agent.select;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatNoException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.auditknot.agent.config.OptionException;
import dev.auditknot.agent.config.Options;
import java.util.Map;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Chars;
import net.jqwik.api.constraints.StringLength;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RulesTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          include=java                              | part of the JDK
          include=java.io.File#delete               | an interface such as
          package[javax.crypto].audit=public        | part of the JDK
          method[sun.misc.Unsafe#*].action=a        | part of the JDK
          include=dev.auditknot                     | cannot audit itself
          include=dev.auditknot.agent.weave.Weaving | cannot audit itself
          annotation[dev.auditknot.Audited].action=a | cannot audit itself
          include=com/acme/Bank                     | with dots
          include=com.*.billing                     | only in a method's name
          include=com.acme.Bank#                    | not a method's name
          include=com.acme.Bank#<clinit>            | not a method's name
          include=com.acme.Bank#pay(String to)      | only the parameters' types
          include=com.acme.Bank#pay(int)x           | must end with the )
          method[com.acme.Bank].action=a            | names no method
          method[com.acme.Bank#pay].actor=arg0.f(1) | only names and dots
          package[com.acme].exclude=get.*           | not a method's name
          """)
  void wrongRuleIsRefusedWithItsFix(String arguments, String message) {
    assertThatThrownBy(() -> rules(arguments))
        .isInstanceOf(OptionException.class)
        .hasMessageStartingWith("agent arguments: ")
        .hasMessageContaining(message);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "include=com.acme.*,com.acme.**",
        "include=javax.servlet,javax.xml.bind,com.sun.jersey",
        "include=java.sql.Statement#execute*",
        "include=com.acme.Bank#pay(Map<String, List<int[]>>, long[], String...)",
        "annotation[@java.lang.Deprecated].action=old"
      })
  void ruleMayBeWrittenAsPeopleDo(String arguments) {
    assertThatNoException().isThrownBy(() -> rules(arguments));
  }

  @ParameterizedTest
  @CsvSource({
    "a.HTTPClient, getURLFor, http_client.get_url_for",
    "a.Bank$Ledger, post2Accounts, ledger.post2_accounts",
    "a.Bank$1, run, bank.run",
    "a.Bank$1Local, <init>, local.new",
    "Scala$, already_Snake, scala.already_snake"
  })
  void defaultActionIsInSnakeCase(String className, String method, String action) {
    assertThat(Names.defaultAction(className, method)).isEqualTo(action);
  }

  @Property(seed = "1", tries = 500)
  void globAgreesWithARegularExpression(
      @ForAll @Chars({'a', 'b', '*'}) @StringLength(max = 6) String glob,
      @ForAll @Chars({'a', 'b'}) @StringLength(max = 8) String name) {
    assertThat(new Glob(glob).matches(name)).isEqualTo(name.matches(glob.replace("*", ".*")));
  }

  private static Rules rules(String arguments) {
    return new Rules(Options.load(arguments, Map.of(), Map.of()));
  }
}
