package dev.auditknot.agent.frameworks.post;

import dev.auditknot.agent.config.Option;
import dev.auditknot.agent.config.Section;
import dev.auditknot.agent.config.Types;

public final class PostOptions {
  public static final Section SECTION = new Section("Letters");
  public static final Option<Boolean> AUDIT =
      SECTION.option("post.audit", Types.FLAG, "false", "Records each delivery.");
}
