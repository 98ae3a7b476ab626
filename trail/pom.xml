<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.auditknot</groupId>
    <artifactId>auditknot-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>auditknot-trail</artifactId>
  <name>Auditknot trail library</name>
  <description>The trail format: writing, reading and verifying.</description>

  <properties>
    <maven.install.skip>false</maven.install.skip>
    <release.phase>verify</release.phase>
  </properties>

  <dependencies>
    <dependency>
      <groupId>com.fasterxml.jackson.core</groupId>
      <artifactId>jackson-core</artifactId>
    </dependency>
    <dependency>
      <groupId>com.github.luben</groupId>
      <artifactId>zstd-jni</artifactId>
    </dependency>
    <dependency>
      <groupId>com.exceptionfactory.jagged</groupId>
      <artifactId>jagged-x25519</artifactId>
      <version>1.0.0</version>
    </dependency>
    <dependency>
      <groupId>com.fasterxml.jackson.core</groupId>
      <artifactId>jackson-databind</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>net.jqwik</groupId>
      <artifactId>jqwik</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.awaitility</groupId>
      <artifactId>awaitility</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <resources>
      <resource>
        <directory>..</directory>
        <includes>
          <include>LICENSE</include>
        </includes>
        <targetPath>META-INF</targetPath>
      </resource>
    </resources>
    <plugins>
      <plugin>
        <artifactId>maven-javadoc-plugin</artifactId>
        <configuration>
          <!-- The API, as docs/library.md lists it. -->
          <sourceFileIncludes>
            <include>dev/auditknot/trail/query/*.java</include>
            <include>dev/auditknot/trail/export/*.java</include>
            <include>dev/auditknot/trail/verify/*.java</include>
            <include>dev/auditknot/trail/format/VerifyingKey.java</include>
          </sourceFileIncludes>
          <sourceFileExcludes>
            <exclude>dev/auditknot/trail/verify/Reading.java</exclude>
          </sourceFileExcludes>
          <!-- Where it finds the internal classes that these use. -->
          <additionalDependencies>
            <dependency>
              <groupId>dev.auditknot</groupId>
              <artifactId>auditknot-trail</artifactId>
              <version>${project.version}</version>
            </dependency>
          </additionalDependencies>
        </configuration>
      </plugin>
    </plugins>
  </build>
</project>
