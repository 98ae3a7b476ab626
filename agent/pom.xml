<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.auditknot</groupId>
    <artifactId>auditknot-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>auditknot-agent</artifactId>
  <name>Auditknot agent</name>
  <description>auditknot.jar, which is both the agent and the command line.</description>

  <properties>
    <maven.install.skip>false</maven.install.skip>
    <maven.javadoc.skip>true</maven.javadoc.skip>
    <release.phase>verify</release.phase>
  </properties>

  <dependencies>
    <dependency>
      <groupId>dev.auditknot</groupId>
      <artifactId>auditknot-api</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.auditknot</groupId>
      <artifactId>auditknot-trail</artifactId>
    </dependency>
    <dependency>
      <groupId>net.bytebuddy</groupId>
      <artifactId>byte-buddy</artifactId>
      <version>${byte-buddy.version}</version>
    </dependency>
    <dependency>
      <groupId>net.bytebuddy</groupId>
      <artifactId>byte-buddy-agent</artifactId>
      <version>${byte-buddy.version}</version>
    </dependency>
    <dependency>
      <groupId>org.jctools</groupId>
      <artifactId>jctools-core</artifactId>
      <version>4.0.7</version>
    </dependency>
    <dependency>
      <groupId>info.picocli</groupId>
      <artifactId>picocli</artifactId>
      <version>${picocli.version}</version>
    </dependency>
    <!-- Only to compile the adapters, which run against the application's own copies. -->
    <dependency>
      <groupId>io.projectreactor</groupId>
      <artifactId>reactor-core</artifactId>
      <version>3.9.0</version>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>org.jetbrains.kotlin</groupId>
      <artifactId>kotlin-stdlib</artifactId>
      <version>2.4.21</version>
      <scope>provided</scope>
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
    <dependency>
      <groupId>com.tngtech.archunit</groupId>
      <artifactId>archunit</artifactId>
      <version>1.5.1</version>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <finalName>auditknot</finalName>
    <resources>
      <resource>
        <directory>src/main/resources</directory>
        <excludes>
          <exclude>**/version.txt</exclude>
        </excludes>
      </resource>
      <resource>
        <directory>src/main/resources</directory>
        <filtering>true</filtering>
        <includes>
          <include>**/version.txt</include>
        </includes>
      </resource>
    </resources>
    <plugins>
      <plugin>
        <groupId>org.codehaus.mojo</groupId>
        <artifactId>flatten-maven-plugin</artifactId>
        <configuration>
          <pomElements>
            <!-- They are inside the jar. -->
            <dependencies>remove</dependencies>
          </pomElements>
        </configuration>
      </plugin>
      <plugin>
        <artifactId>maven-antrun-plugin</artifactId>
        <executions>
          <execution>
            <!-- Replaces the jar plug-in's file, so that this one is the module's artifact. -->
            <id>assemble</id>
            <phase>package</phase>
            <goals>
              <goal>run</goal>
            </goals>
            <configuration>
              <!-- Only the launcher is a class to the application; PrivateClassLoader reads the rest. -->
              <target>
                <delete file="${project.build.directory}/auditknot.jar"/>
                <delete dir="${project.build.directory}/libraries"/>
                <ant antfile="../config/third-party/collect.xml" target="agent"/>
                <unzip dest="${project.build.directory}/libraries">
                  <restrict>
                    <path refid="maven.runtime.classpath"/>
                    <name name="*.jar"/>
                  </restrict>
                </unzip>
                <jar destfile="${project.build.directory}/auditknot.jar" duplicate="preserve"
                  filesonly="true" modificationtime="${project.build.outputTimestamp}">
                  <manifest>
                    <attribute name="Main-Class" value="dev.auditknot.launch.Launcher"/>
                    <attribute name="Premain-Class" value="dev.auditknot.launch.Launcher"/>
                    <attribute name="Agent-Class" value="dev.auditknot.launch.Launcher"/>
                    <attribute name="Can-Retransform-Classes" value="true"/>
                    <attribute name="Enable-Native-Access" value="ALL-UNNAMED"/>
                    <attribute name="Implementation-Title" value="Auditknot"/>
                    <attribute name="Implementation-Version" value="${project.version}"/>
                  </manifest>
                  <zipfileset file="${project.basedir}/../LICENSE" prefix="META-INF"/>
                  <zipfileset dir="${project.build.directory}/third-party" prefix="META-INF/third-party"/>
                  <fileset dir="${project.build.outputDirectory}" includes="dev/auditknot/launch/**"/>
                  <mappedresources>
                    <sort>
                      <resources>
                        <fileset dir="${project.build.outputDirectory}" excludes="dev/auditknot/launch/**"/>
                        <fileset dir="${project.build.directory}/libraries" includes="META-INF/versions/24/**"/>
                        <fileset dir="${project.build.directory}/libraries" excludes="**/module-info.class META-INF/**"/>
                      </resources>
                    </sort>
                    <globmapper from="*" to="auditknot-private/*.data"/>
                  </mappedresources>
                </jar>
              </target>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>

  <profiles>
    <!-- mvn -Pfuzz -pl agent -am test-compile [-Dfuzz.target=Rule] [-Dfuzz.seconds=30] -->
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
                    <fail message="No test class is named ${fuzz.target}Fuzzer">
                      <condition>
                        <resourcecount refid="fuzzers" count="0"/>
                      </condition>
                    </fail>
                    <mkdir dir="${project.build.directory}/fuzz"/>
                    <apply executable="${java.home}/bin/java" dir="${project.build.directory}/fuzz"
                      addsourcefile="false" relative="true" force="true" failonerror="true">
                      <arg value="-cp"/>
                      <arg pathref="maven.test.classpath"/>
                      <arg value="com.code_intelligence.jazzer.Jazzer"/>
                      <arg value="--instrumentation_includes=dev.auditknot.**"/>
                      <arg value="-max_total_time=${fuzz.seconds}"/>
                      <arg value="-timeout=10"/>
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
