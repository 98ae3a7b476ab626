package dev.auditknot.agent.process;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;

/** The machine that this runs on. */
public final class Host {
  private Host() {}

  /** Not by {@code InetAddress}, which may wait for DNS and would fix the network properties. */
  public static String name() {
    try {
      return Files.readString(Path.of("/proc/sys/kernel/hostname"), ISO_8859_1).strip();
    } catch (IOException notLinux) {
      String named = System.getenv().getOrDefault("COMPUTERNAME", System.getenv("HOSTNAME"));
      return named != null ? named : askHostnameProgram();
    }
  }

  private static String askHostnameProgram() {
    try (InputStream out = new ProcessBuilder("/bin/hostname").start().getInputStream()) {
      return new String(out.readNBytes(255), UTF_8).strip();
    } catch (IOException e) {
      return "unknown";
    }
  }
}
