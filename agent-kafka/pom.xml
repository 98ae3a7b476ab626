<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.auditknot</groupId>
    <artifactId>auditknot-parent</artifactId>
    <version>0.2.0</version>
  </parent>

  <artifactId>auditknot-kafka</artifactId>
  <name>Auditknot Kafka plug-in</name>
  <description>auditknot-kafka.jar, the plug-in with Kafka's client.</description>

  <properties>
    <maven.install.skip>false</maven.install.skip>
    <maven.javadoc.skip>true</maven.javadoc.skip>
    <release.phase>verify</release.phase>
    <!-- Version 2 obeys the application's slf4j.provider property, and prints when it cannot. -->
    <slf4j.version>1.7.36</slf4j.version>
  </properties>

  <dependencies>
    <dependency>
      <groupId>dev.auditknot</groupId>
      <artifactId>auditknot-api</artifactId>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>org.apache.kafka</groupId>
      <artifactId>kafka-clients</artifactId>
      <version>${kafka.version}</version>
    </dependency>
    <dependency>
      <groupId>org.slf4j</groupId>
      <artifactId>slf4j-api</artifactId>
      <version>${slf4j.version}</version>
    </dependency>
    <dependency>
      <groupId>org.slf4j</groupId>
      <artifactId>slf4j-nop</artifactId>
      <version>${slf4j.version}</version>
      <scope>runtime</scope>
    </dependency>
  </dependencies>

  <build>
    <finalName>auditknot-kafka</finalName>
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
        <!-- The libraries alone, with the three JVM-wide registries that they use replaced. -->
        <artifactId>maven-shade-plugin</artifactId>
        <version>3.6.2</version>
        <executions>
          <execution>
            <phase>package</phase>
            <goals>
              <goal>shade</goal>
            </goals>
            <configuration>
              <outputFile>${project.build.directory}/parts/libraries.jar</outputFile>
              <createDependencyReducedPom>false</createDependencyReducedPom>
              <filters>
                <filter>
                  <artifact>dev.auditknot:*</artifact>
                  <excludes>
                    <exclude>**</exclude>
                  </excludes>
                </filter>
                <filter>
                  <artifact>*:*</artifact>
                  <excludes>
                    <exclude>**/module-info.class</exclude>
                    <exclude>META-INF/MANIFEST.MF</exclude>
                    <!-- These go to META-INF/third-party, each under its library's name. -->
                    <exclude>LICENSE</exclude>
                    <exclude>NOTICE</exclude>
                    <exclude>META-INF/LICENSE*</exclude>
                    <exclude>META-INF/NOTICE*</exclude>
                  </excludes>
                </filter>
              </filters>
              <relocations>
                <relocation>
                  <pattern>java.lang.management</pattern>
                  <shadedPattern>dev.auditknot.kafka.standin</shadedPattern>
                  <includes>
                    <include>java.lang.management.ManagementFactory</include>
                  </includes>
                </relocation>
                <relocation>
                  <pattern>java.security</pattern>
                  <shadedPattern>dev.auditknot.kafka.standin</shadedPattern>
                  <includes>
                    <include>java.security.Security</include>
                  </includes>
                </relocation>
                <relocation>
                  <pattern>javax.security.sasl</pattern>
                  <shadedPattern>dev.auditknot.kafka.standin</shadedPattern>
                  <includes>
                    <include>javax.security.sasl.Sasl</include>
                  </includes>
                </relocation>
              </relocations>
            </configuration>
          </execution>
        </executions>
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
              <target>
                <delete file="${project.build.directory}/auditknot-kafka.jar"/>
                <ant antfile="../config/third-party/collect.xml" target="kafka"/>
                <jar destfile="${project.build.directory}/auditknot-kafka.jar" filesonly="true"
                  modificationtime="${project.build.outputTimestamp}">
                  <zipfileset file="${project.basedir}/../LICENSE" prefix="META-INF"/>
                  <zipfileset dir="${project.build.directory}/third-party" prefix="META-INF/third-party"/>
                  <fileset dir="${project.build.outputDirectory}"/>
                  <zipfileset src="${project.build.directory}/parts/libraries.jar"/>
                </jar>
              </target>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
