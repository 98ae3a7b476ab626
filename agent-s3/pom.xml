<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.auditknot</groupId>
    <artifactId>auditknot-parent</artifactId>
    <version>0.2.0</version>
  </parent>

  <artifactId>auditknot-s3</artifactId>
  <name>Auditknot S3 plug-in</name>
  <description>auditknot-s3.jar, the plug-in with the AWS SDK.</description>

  <properties>
    <maven.install.skip>false</maven.install.skip>
    <maven.javadoc.skip>true</maven.javadoc.skip>
    <release.phase>verify</release.phase>
    <aws.version>2.59.7</aws.version>
    <!-- Version 2 obeys the application's slf4j.provider property, and prints when it cannot. -->
    <slf4j.version>1.7.36</slf4j.version>
  </properties>

  <dependencies>
    <dependency>
      <!-- For the package forward.store alone, which the plug-ins' class loader shares. -->
      <groupId>dev.auditknot</groupId>
      <artifactId>auditknot-forward</artifactId>
      <version>${project.version}</version>
      <scope>provided</scope>
      <exclusions>
        <exclusion>
          <groupId>*</groupId>
          <artifactId>*</artifactId>
        </exclusion>
      </exclusions>
    </dependency>
    <dependency>
      <groupId>software.amazon.awssdk</groupId>
      <artifactId>s3</artifactId>
      <version>${aws.version}</version>
      <exclusions>
        <exclusion>
          <groupId>software.amazon.awssdk</groupId>
          <artifactId>apache-client</artifactId>
        </exclusion>
        <exclusion>
          <groupId>software.amazon.awssdk</groupId>
          <artifactId>apache5-client</artifactId>
        </exclusion>
        <exclusion>
          <groupId>software.amazon.awssdk</groupId>
          <artifactId>netty-nio-client</artifactId>
        </exclusion>
      </exclusions>
    </dependency>
    <dependency>
      <!-- For web identity tokens, and profiles that assume a role. -->
      <groupId>software.amazon.awssdk</groupId>
      <artifactId>sts</artifactId>
      <version>${aws.version}</version>
      <exclusions>
        <exclusion>
          <groupId>software.amazon.awssdk</groupId>
          <artifactId>apache-client</artifactId>
        </exclusion>
        <exclusion>
          <groupId>software.amazon.awssdk</groupId>
          <artifactId>apache5-client</artifactId>
        </exclusion>
        <exclusion>
          <groupId>software.amazon.awssdk</groupId>
          <artifactId>netty-nio-client</artifactId>
        </exclusion>
      </exclusions>
    </dependency>
    <dependency>
      <groupId>software.amazon.awssdk</groupId>
      <artifactId>url-connection-client</artifactId>
      <version>${aws.version}</version>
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
    <finalName>auditknot-s3</finalName>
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
        <!-- The libraries alone. -->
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
                    <exclude>META-INF/*-LICENSE</exclude>
                    <exclude>META-INF/*-NOTICE</exclude>
                    <exclude>META-INF/native-image/**</exclude>
                    <exclude>META-INF/services/*.SdkWarmUpProvider</exclude>
                  </excludes>
                </filter>
              </filters>
              <relocations>
                <relocation>
                  <!-- Plug-ins share a class loader, and SLF4J prints a warning if it finds itself twice. -->
                  <pattern>org.slf4j</pattern>
                  <shadedPattern>dev.auditknot.s3.shaded.org.slf4j</shadedPattern>
                </relocation>
                <relocation>
                  <!-- A system property, by which the application may name an HTTP client that this jar lacks. -->
                  <pattern>software.amazon.awssdk.http.service.impl</pattern>
                  <shadedPattern>dev.auditknot.s3.http.service.impl</shadedPattern>
                </relocation>
                <relocation>
                  <pattern>javax.xml.stream</pattern>
                  <shadedPattern>dev.auditknot.s3.standin</shadedPattern>
                  <includes>
                    <include>javax.xml.stream.XMLInputFactory</include>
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
                <delete file="${project.build.directory}/auditknot-s3.jar"/>
                <ant antfile="../config/third-party/collect.xml" target="s3"/>
                <jar destfile="${project.build.directory}/auditknot-s3.jar" filesonly="true"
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
