package dev.auditknot.agent.frameworks.auth;

import dev.auditknot.agent.config.Option;
import dev.auditknot.agent.config.Section;
import dev.auditknot.agent.config.Types;

/** Whether logins get records. The same for each framework that has them. */
public final class AuthOptions {
  public static final Section SECTION = new Section("Logins");

  static final Option<Boolean> SECURITY_AUDIT =
      SECTION.option(
          AuthRecords.OPTION,
          Types.FLAG,
          "false",
          "Records Spring Security's logins, failed logins, logouts and denials as `auth.login`, `auth.logout` and `auth.denied`.");

  private AuthOptions() {}
}
