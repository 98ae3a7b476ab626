package dev.auditknot.agent.boot;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.auditknot.agent.event.Product;
import dev.auditknot.trail.format.Sha256;
import dev.auditknot.trail.write.Details;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.function.Supplier;

/** What a start record says of this process. Worked out on the writer's thread, not in premain. */
public record StartDetail(Supplier<String> configuration) implements Supplier<Map<String, Object>> {
  @Override
  public Map<String, Object> get() {
    Map<String, Object> detail =
        Details.of("host", hostName(), "pid", ProcessHandle.current().pid());
    detail.put("version", Product.version());
    detail.put("config_hash", Sha256.hexOf(configuration.get().getBytes(UTF_8)));
    return detail;
  }

  /** Not by {@code InetAddress}, which may wait for DNS and would fix the network properties. */
  private static String hostName() {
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
