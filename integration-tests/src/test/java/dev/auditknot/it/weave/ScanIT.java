package dev.auditknot.it.weave;

import static org.assertj.core.api.Assertions.assertThat;

import dev.auditknot.it.support.Jdk;
import dev.auditknot.it.support.Libraries;
import dev.auditknot.it.support.Project;
import dev.auditknot.it.support.Result;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ScanIT {
  @TempDir Path directory;

  @Test
  void showsTheSameForAFolderABootJarAndAWar() throws IOException {
    for (Path input :
        List.of(
            Packaging.folder(directory.resolve("a=b")),
            Packaging.bootJar(directory),
            Packaging.war(directory))) {
      assertThat(scan(input.toString(), "delivery=durable").assertStatus(0).out())
          .startsWith(
              """
              com.acme.packaged.App$Orders
                place(com.acme.packaged.App$Order)
                    action order.place, durable
                    resource.id = order.id
              Audited methods: 1.\
              """);
    }
  }

  @Test
  void pathIsBadOnlyIfNoScannedTypeCanResolveIt() throws IOException {
    Packaging.compile(
        directory.resolve("classes"),
        "Api.java",
        """
        import dev.auditknot.*;
        import java.util.*;
        import java.util.concurrent.*;
        interface Api {
          record Card(String number) {}
          interface Payer {}
          class Person implements Payer { Optional<Card> card; boolean isAdult() { return true; } }
          @Audited(details = {"a=arg0.card.number", "b=arg0.adult", "c=arg1.any.key", "d=arg2.x",
              "e=result.number", "f=arg0.card.nubmer", "g=result.id", "h=arg3.size", "i=arg4"})
          <T> CompletableFuture<Card> pay(Payer payer, Map<String, ?> map, T open, int count);
        }
        """);

    Result result = scan("classes").assertStatus(2);

    assertThat(result.out()).contains("through a proxy only");
    assertThat(result.err())
        .hasLineCount(4)
        .contains("Api$Card has no getter or field 'nubmer'; did you mean \"number\"?")
        .contains("'result.id' cannot", "'arg3.size' cannot", "'arg4' names no parameter");
  }

  @Test
  void showsWhatWillBeRedactedForItsName() {
    String rule = "method[org.apache.commons.lang.StringUtils#trim].detail.";

    Result result =
        scan(
            Libraries.one("commons-lang-2").toString(), rule + "password=arg0", rule + "name=arg0");

    assertThat(result.assertStatus(0).out())
        .contains("detail.password = str|redact\n", "detail.name = str\n");
  }

  @Test
  void ruleThatMatchesNothingComesWithWhatWasMeant() {
    Result result =
        scan(
            Libraries.one("commons-lang-2").toString(),
            "include=StringUtils,org.apache.commons.lang.StringUtils.trim",
            "include=java.lang.Comparable#compareto",
            "annotation[java.lang.Deprecatd].action=old");

    assertThat(result.assertStatus(2).err())
        .contains("did you mean \"org.apache.commons.lang.StringUtils\"?")
        .contains("write a method as org.apache.commons.lang.StringUtils#trim")
        .contains("did you mean \"compareTo\"?")
        .contains("Deprecatd] matches nothing" + System.lineSeparator());
  }

  @Test
  void inputWithNothingToReadIsNeverASuccess() throws IOException {
    Files.writeString(directory.resolve("notes.jar"), "not a jar");
    Files.createDirectory(directory.resolve("empty"));

    assertThat(scan("notes.jar").assertStatus(2).err()).contains("notes.jar is not a jar");
    assertThat(scan("empty").assertStatus(2).err()).contains("there is no class");
    assertThat(scan("absent.jar").assertStatus(2).err()).contains("absent.jar: no such file");
    assertThat(scan("empty", "inclde=a").assertStatus(2).err()).contains("did you mean");
  }

  private Result scan(String... arguments) {
    return Jdk.current()
        .java(directory)
        .arguments("-jar", Project.JAR.toString(), "scan")
        .arguments(arguments)
        .run();
  }

  @Test
  void aWholeBootJarIsNotAskedForMoreJars() {
    Result result =
        scan(Project.ROOT.resolve("integration-tests/boot4/target/boot4.jar").toString());

    assertThat(result.assertStatus(0).out() + result.err())
        .contains("com.acme.boot.Work")
        .doesNotContain("add their jars");
  }
}
