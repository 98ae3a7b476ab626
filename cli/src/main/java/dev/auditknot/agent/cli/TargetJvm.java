package dev.auditknot.agent.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.sun.tools.attach.AttachNotSupportedException;
import com.sun.tools.attach.VirtualMachine;
import dev.auditknot.agent.cli.console.CommandException;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Properties;
import java.util.stream.Collectors;
import net.bytebuddy.agent.ByteBuddyAgent;

/** A running JVM of this machine. */
record TargetJvm(long pid) {
  /** Attaching begins with a signal, which ends most programs that are no JVM. */
  static TargetJvm find(long pid) throws IOException {
    ProcessHandle process =
        ProcessHandle.of(pid)
            .orElseThrow(
                () -> new CommandException("there is no process " + pid + "; jps lists the JVMs"));
    if (pid == ProcessHandle.current().pid() || !isJvm(process)) {
      throw new CommandException("process " + pid + " is not a Java application; jps lists those");
    }
    return new TargetJvm(pid);
  }

  Map<String, String> systemProperties() {
    try {
      VirtualMachine machine = VirtualMachine.attach(Long.toString(pid));
      try {
        Properties properties = machine.getSystemProperties();
        return properties.stringPropertyNames().stream()
            .collect(Collectors.toMap(name -> name, properties::getProperty));
      } finally {
        machine.detach();
      }
    } catch (AttachNotSupportedException | IOException e) {
      throw new CommandException(
          "cannot attach to process %s (%s); run this as the application's user, and see that it"
                  .formatted(pid, e.getMessage())
              + " was not started with -XX:+DisableAttachMechanism",
          e);
    }
  }

  void load(File jar, String arguments) {
    try {
      ByteBuddyAgent.attach(jar, Long.toString(pid), arguments);
    } catch (IllegalStateException e) {
      Throwable cause = e;
      while (cause.getCause() != null) {
        cause = cause.getCause();
      }
      throw new CommandException(
          "process %s did not start the agent (%s); its standard error says why"
              .formatted(pid, cause.getMessage()),
          e);
    }
  }

  private static boolean isJvm(ProcessHandle process) throws IOException {
    Path maps = Path.of("/proc", Long.toString(process.pid()), "maps");
    if (Files.exists(maps)) {
      return Files.readString(maps, ISO_8859_1).contains("/libjvm.so");
    }
    return process.info().command().orElse("").matches(".*[/\\\\]javaw?(\\.exe)?");
  }
}
