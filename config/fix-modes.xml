<?xml version="1.0" encoding="UTF-8"?>
<!-- Maven's archiver stores each file's mode, so a strict umask would change a jar's bytes. -->
<project default="fix" xmlns:if="ant:if">
  <target name="fix">
    <!-- The agent and the plug-in have other names, and Ant has packed them already. -->
    <repack jar="${project.build.directory}/${project.artifactId}-${project.version}.jar"/>
    <repack jar="${project.build.directory}/${project.build.finalName}-sources.jar"/>
    <repack jar="${project.build.directory}/${project.build.finalName}-javadoc.jar"/>
  </target>

  <macrodef name="repack">
    <attribute name="jar"/>
    <sequential>
      <local name="built"/>
      <available file="@{jar}" property="built"/>
      <sequential if:set="built">
        <move file="@{jar}" tofile="@{jar}.old"/>
        <zip destfile="@{jar}" encoding="UTF-8" modificationtime="${project.build.outputTimestamp}">
          <zipfileset src="@{jar}.old" includes="META-INF/MANIFEST.MF" filemode="644" dirmode="755"/>
          <zipfileset src="@{jar}.old" excludes="META-INF/MANIFEST.MF" filemode="644" dirmode="755"/>
        </zip>
        <delete file="@{jar}.old"/>
      </sequential>
    </sequential>
  </macrodef>
</project>
