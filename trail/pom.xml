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

  <profiles>
    <!-- mvn -Pfuzz -pl trail test-compile [-Dfuzz.target=Anchor] [-Dfuzz.seconds=300] -->
    <profile>
      <id>fuzz</id>
      <properties>
        <fuzz.target>*</fuzz.target>
        <fuzz.seconds>30</fuzz.seconds>
      </properties>
      <dependencies>
        <dependency>
          <groupId>com.code-intelligence</groupId>
          <artifactId>jazzer</artifactId>
          <version>0.30.0</version>
          <scope>test</scope>
        </dependency>
      </dependencies>
      <build>
        <plugins>
          <plugin>
            <artifactId>maven-antrun-plugin</artifactId>
            <executions>
              <execution>
                <id>fuzz</id>
                <phase>test-compile</phase>
                <goals>
                  <goal>run</goal>
                </goals>
                <configuration>
                  <!-- One JVM for each test class named *Fuzzer. Findings land in target/fuzz. -->
                  <target>
                    <fileset id="fuzzers" dir="${project.build.testOutputDirectory}"
                      includes="**/${fuzz.target}Fuzzer.class"/>
                    <mkdir dir="${project.build.directory}/fuzz"/>
                    <apply executable="${java.home}/bin/java" dir="${project.build.directory}/fuzz"
                      addsourcefile="false" relative="true" force="true" failonerror="true">
                      <arg value="-cp"/>
                      <arg pathref="maven.test.classpath"/>
                      <arg value="com.code_intelligence.jazzer.Jazzer"/>
                      <arg value="--instrumentation_includes=dev.auditknot.**"/>
                      <arg value="-max_total_time=${fuzz.seconds}"/>
                      <arg value="--custom_hook_includes=dev.auditknot.**"/>
                      <arg value="-timeout=30"/>
                      <targetfile prefix="--target_class="/>
                      <fileset refid="fuzzers"/>
                      <packagemapper from="*.class" to="*"/>
                    </apply>
                  </target>
                </configuration>
              </execution>
            </executions>
          </plugin>
        </plugins>
      </build>
    </profile>
  </profiles>
</project>
