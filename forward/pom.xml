<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.auditknot</groupId>
    <artifactId>auditknot-parent</artifactId>
    <version>0.2.0</version>
  </parent>

  <artifactId>auditknot-forward</artifactId>
  <description>Cursors and receivers, for the agent and the sidecar.</description>

  <dependencies>
    <dependency>
      <groupId>dev.auditknot</groupId>
      <artifactId>auditknot-agent-core</artifactId>
    </dependency>
  </dependencies>
</project>
