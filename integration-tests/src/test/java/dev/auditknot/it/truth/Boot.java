package dev.auditknot.it.truth;

import dev.auditknot.Audited;
import dev.auditknot.it.support.Artifacts;
import dev.auditknot.it.support.Jdk;
import dev.auditknot.it.support.Site;
import dev.auditknot.it.support.Sources;
import dev.auditknot.it.support.Trails;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** The versions of Spring Boot that the programs in {@code truth} run on. */
enum Boot {
  BOOT_3(Jdk.JDK_17, "3.5.16", "6.2.19", "6.5.11", "6.6.53.Final"),
  BOOT_4(Jdk.JDK_25, "4.2.0", "7.1.0", "7.2.0", "7.4.17.Final");

  static final Path PROGRAMS = Sources.PROGRAMS.resolve("truth");

  private final Jdk jdk;
  private final List<String> coordinates;

  Boot(Jdk jdk, String boot, String spring, String security, String hibernate) {
    this.jdk = jdk;
    String starter = "org.springframework.boot:spring-boot-starter-";
    String oauth2 = "org.springframework.security:spring-security-oauth2-";
    coordinates =
        List.of(
            starter + "web:" + boot,
            starter + "security:" + boot,
            starter + "jdbc:" + boot,
            oauth2 + "resource-server:" + security,
            oauth2 + "jose:" + security,
            oauth2 + "client:" + security,
            "org.springframework:spring-orm:" + spring,
            "org.hibernate.orm:hibernate-core:" + hibernate,
            "org.springframework.retry:spring-retry:2.0.13",
            "org.aspectj:aspectjweaver:1.9.25",
            "io.projectreactor:reactor-core:3.9.0",
            "com.h2database:h2:2.5.252");
  }

  /** Starts the service, with these sources beside its own. */
  Site start(Path directory, List<Path> more, String... options) throws IOException {
    List<Path> jars = Artifacts.resolve(coordinates);
    List<Path> sources =
        Stream.concat(Trails.list(PROGRAMS, ".*\\.java").stream(), more.stream()).toList();
    Path classes = Sources.compile(directory.resolve("classes"), jars, text -> text, sources);
    return new Site(
        jdk.java(directory)
            .agent(options)
            .classPath(classes)
            .libraries(Audited.class)
            .classPath(jars.toArray(Path[]::new))
            .arguments("com.acme.truth.Service"),
        directory);
  }
}
