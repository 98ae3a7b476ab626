package dev.auditknot.agent.frameworks.grpc;

import dev.auditknot.agent.config.Keyword;
import dev.auditknot.agent.config.Option;
import dev.auditknot.agent.config.Section;
import dev.auditknot.agent.config.Types;
import dev.auditknot.agent.config.ValueType;
import java.util.List;

/** Which gRPC calls get a record. */
public final class RpcOptions {
  public static final Section SECTION = new Section("gRPC calls");

  /** Which calls get a record of their own. */
  public enum RpcAudit {
    NONE,
    ALL
  }

  public static final Option<RpcAudit> AUDIT =
      SECTION.option(
          "rpc.audit",
          Keyword.of(RpcAudit.values()),
          "none",
          "Which gRPC calls get an `rpc.request` record.");

  public static final Option<List<String>> EXCLUDE =
      SECTION.option(
          "rpc.exclude",
          new MethodPatterns(),
          "",
          "Methods that get no such record, like `grpc.health.*` or `acme.Notes/Get*`. `*` stands for any text.");

  private RpcOptions() {}

  private record MethodPatterns() implements ValueType<List<String>> {
    @Override
    public List<String> parse(String text) {
      List<String> patterns = Types.LIST.parse(text);
      for (String pattern : patterns) {
        if (pattern.startsWith("/") || (pattern.indexOf('/') < 0 && pattern.indexOf('*') < 0)) {
          throw new IllegalArgumentException(
              "write methods like acme.Notes/Get or acme.Notes/*, with no slash in front");
        }
      }
      return patterns;
    }

    @Override
    public String canonical(List<String> value) {
      return Types.LIST.canonical(value);
    }

    @Override
    public String form() {
      return "list of method patterns";
    }
  }
}
