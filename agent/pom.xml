<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.auditknot</groupId>
    <artifactId>auditknot-parent</artifactId>
    <version>0.2.0</version>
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
      <artifactId>auditknot-agent-core</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.auditknot</groupId>
      <artifactId>auditknot-agent-frameworks</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.auditknot</groupId>
      <artifactId>auditknot-forward</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.auditknot</groupId>
      <artifactId>auditknot-cli</artifactId>
    </dependency>
    <dependency>
      <groupId>com.tngtech.archunit</groupId>
      <artifactId>archunit</artifactId>
      <version>1.5.1</version>
      <scope>test</scope>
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
      <groupId>io.projectreactor</groupId>
      <artifactId>reactor-core</artifactId>
      <version>${reactor.version}</version>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <finalName>auditknot</finalName>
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
                    <not><name regex="bc(prov|util|pkix)-[^/]*\.jar$"/></not>
                  </restrict>
                </unzip>
                <!-- Of Bouncy Castle's 9 MB, only what Ed25519, ChaCha and RFC 3161 timestamps load. -->
                <unzip dest="${project.build.directory}/libraries">
                  <file file="${org.bouncycastle:bcprov-jdk18on:jar}"/>
                  <file file="${org.bouncycastle:bcutil-jdk18on:jar}"/>
                  <file file="${org.bouncycastle:bcpkix-jdk18on:jar}"/>
                  <patternset>
                    <exclude name="org/bouncycastle/crypto/CryptoServicesRegistrar*"/>
                    <include name="org/bouncycastle/crypto/*"/>
                    <include name="org/bouncycastle/crypto/constraints/DefaultServiceProperties*"/>
                    <include name="org/bouncycastle/crypto/digests/*"/>
                    <include name="org/bouncycastle/crypto/engines/ChaChaEngine*"/>
                    <include name="org/bouncycastle/crypto/engines/Salsa20Engine*"/>
                    <include name="org/bouncycastle/crypto/engines/Utils*"/>
                    <include name="org/bouncycastle/crypto/params/KeyParameter*"/>
                    <include name="org/bouncycastle/crypto/params/ParametersWithIV*"/>
                    <include name="org/bouncycastle/math/ec/rfc7748/*"/>
                    <include name="org/bouncycastle/math/ec/rfc8032/*"/>
                    <include name="org/bouncycastle/math/raw/*"/>
                    <include name="org/bouncycastle/util/*"/>
                    <include name="org/bouncycastle/util/encoders/*"/>
                    <include name="org/bouncycastle/util/io/*"/>
                    <include name="org/bouncycastle/**/*ObjectIdentifiers.class"/>
                    <include name="org/bouncycastle/asn1/*"/>
                    <include name="org/bouncycastle/asn1/cmp/PKI*"/>
                    <include name="org/bouncycastle/asn1/cms/*"/>
                    <include name="org/bouncycastle/asn1/ess/*"/>
                    <include name="org/bouncycastle/asn1/pkcs/RSA*"/>
                    <include name="org/bouncycastle/asn1/tsp/*"/>
                    <include name="org/bouncycastle/asn1/x500/**"/>
                    <include name="org/bouncycastle/asn1/x509/*"/>
                    <include name="org/bouncycastle/cert/*"/>
                    <include name="org/bouncycastle/cert/jcajce/*CertHelper*"/>
                    <include name="org/bouncycastle/cert/jcajce/JcaX509Certificate*"/>
                    <include name="org/bouncycastle/cert/selector/*"/>
                    <include name="org/bouncycastle/cms/CMS*Exception*"/>
                    <include name="org/bouncycastle/cms/CMSAbsentContent*"/>
                    <include name="org/bouncycastle/cms/CMSAlgorithm*"/>
                    <include name="org/bouncycastle/cms/CMSAttributeTableGenerator*"/>
                    <include name="org/bouncycastle/cms/ContentDigestCache*"/>
                    <include name="org/bouncycastle/cms/CMSProcessable*"/>
                    <include name="org/bouncycastle/cms/CMSReadable*"/>
                    <include name="org/bouncycastle/cms/CMSTypedData*"/>
                    <include name="org/bouncycastle/cms/CMSUtils*"/>
                    <include name="org/bouncycastle/cms/*Sign*"/>
                    <include name="org/bouncycastle/cms/NullOutputStream*"/>
                    <include name="org/bouncycastle/cms/PKCS7ProcessableObject*"/>
                    <include name="org/bouncycastle/jcajce/CompositePublicKey*"/>
                    <include name="org/bouncycastle/jcajce/io/*"/>
                    <include name="org/bouncycastle/jcajce/provider/util/SecurityExceptions*"/>
                    <include name="org/bouncycastle/jcajce/spec/ContextParameterSpec*"/>
                    <include name="org/bouncycastle/jcajce/util/*"/>
                    <include name="org/bouncycastle/operator/*"/>
                    <include name="org/bouncycastle/operator/jcajce/*"/>
                    <include name="org/bouncycastle/tsp/*"/>
                  </patternset>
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
                        <fileset dir="${project.build.directory}/libraries" includes="META-INF/resources/webjars/uplot/*/dist/*.min.* META-INF/maven/org.webjars.npm/uplot/pom.properties"/>
                        <fileset dir="${project.build.directory}/libraries" excludes="**/module-info.class META-INF/**"/>
                      </resources>
                    </sort>
                    <globmapper from="*" to="auditknot-private/*.data"/>
                  </mappedresources>
                </jar>
              </target>
            </configuration>
          </execution>
          <execution>
            <!-- The jar holds the classes of these modules, so its sources jar holds their sources. -->
            <id>sources</id>
            <phase>verify</phase>
            <goals>
              <goal>run</goal>
            </goals>
            <configuration>
              <target>
                <property name="sources" location="${project.build.directory}/auditknot-sources.jar"/>
                <delete file="${sources}"/>
                <zip destfile="${sources}" duplicate="fail" filesonly="true" encoding="UTF-8"
                  modificationtime="${project.build.outputTimestamp}">
                  <mappedresources>
                    <sort>
                      <fileset dir="${project.basedir}/..">
                        <include name="agent/src/main/"/>
                        <include name="agent-core/src/main/"/>
                        <include name="agent-frameworks/src/main/"/>
                        <include name="cli/src/main/"/>
                        <include name="forward/src/main/"/>
                      </fileset>
                    </sort>
                    <regexpmapper from="src/main/[a-z]+/(.*)" to="\1" handledirsep="true"/>
                  </mappedresources>
                </zip>
              </target>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
