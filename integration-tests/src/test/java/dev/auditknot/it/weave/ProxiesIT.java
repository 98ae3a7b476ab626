package dev.auditknot.it.weave;

import static org.assertj.core.api.Assertions.assertThat;

import com.acme.proxies.Proxied;
import dev.auditknot.it.support.Jdk;
import dev.auditknot.it.support.Libraries;
import dev.auditknot.it.support.Result;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ProxiesIT {
  @TempDir Path directory;

  @Test
  void callThroughAnyProxyGivesOneRecord() {
    Result result =
        Jdk.JDK_25
            .program(Proxied.class, directory)
            .classPath(Libraries.hibernate())
            .classPath(
                Libraries.named(
                    "spring-", "commons-logging", "slf4j-api", "jspecify", "micrometer"))
            .agent()
            .run()
            .assertStatus(0);

    assertThat(result.out()).contains("$Proxy", "$$SpringCGLIB$$", "$HibernateProxy");
    assertThat(Recorded.in(directory).calls("/detail/via", "/source"))
        .map(call -> call.replace("com.acme.proxies.Proxied$", ""))
        .containsExactly(
            "pay jdk Bank#pay",
            "pay cglib Bank#pay",
            "pay both Bank#pay",
            "mail first LateMailer#mail",
            "mail second LateMailer#mail",
            "find spring data Customers#findByName",
            "delete 1 Customers#deleteById",
            "delete 2 Customers#deleteById",
            "rename hibernate Customer#rename",
            "pay never arrives Payments#pay");
    assertThat(result.err().lines().filter(line -> line.startsWith("auditknot")))
        .singleElement()
        .asString()
        .contains("does not cover Hibernate without Spring");
  }
}
