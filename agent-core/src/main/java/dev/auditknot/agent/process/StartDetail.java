package dev.auditknot.agent.process;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.auditknot.trail.format.Sha256;
import dev.auditknot.trail.write.Details;
import java.util.Map;
import java.util.function.Supplier;

/** What a start record says of this process. Worked out on the writer's thread, not in premain. */
public record StartDetail(Supplier<String> configuration) implements Supplier<Map<String, Object>> {
  @Override
  public Map<String, Object> get() {
    Map<String, Object> detail =
        Details.of("host", Host.name(), "pid", ProcessHandle.current().pid());
    detail.put("version", Product.version());
    detail.put("config_hash", Sha256.hexOf(configuration.get().getBytes(UTF_8)));
    return detail;
  }
}
