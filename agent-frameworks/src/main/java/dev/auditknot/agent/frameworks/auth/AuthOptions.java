package dev.auditknot.agent.frameworks.auth;

import dev.auditknot.Redaction;
import dev.auditknot.agent.config.Keyword;
import dev.auditknot.agent.config.Option;
import dev.auditknot.agent.config.OptionException;
import dev.auditknot.agent.config.Options;
import dev.auditknot.agent.config.Section;
import dev.auditknot.agent.config.Types;
import java.util.Optional;
import java.util.function.Consumer;

/** Whether logins get records. The same for each framework that has them. */
public final class AuthOptions {
  public static final Section SECTION = new Section("Logins");

  /** Which accepted credentials get a record, of those that come with each request. */
  enum Logins {
    EACH,
    FIRST
  }

  static final Option<Boolean> SECURITY_AUDIT =
      SECTION.option(
          AuthRecords.OPTION,
          Types.FLAG,
          "false",
          "Records logins, failed logins, logouts, denials and impersonations, as `auth.login`, `auth.logout`, `auth.denied`, `auth.impersonate` and `auth.impersonate_end`.");

  static final Option<Logins> LOGINS =
      SECTION.option(
          "security.logins",
          Keyword.of(Logins.values()),
          "each",
          "`first` records an accepted token or Basic user once an hour, and not on each request. Each refusal is still recorded.");

  static final Option<Optional<Redaction>> FAILED_NAME_REDACT =
      SECTION.optional(
          "security.failed-name.redact",
          Keyword.of(Redaction.values()),
          "The redaction of the name in a refused login, since people type passwords there. Unset, it is `actor.redact`.");

  static {
    SECTION.check(new NeedAudit());
  }

  private AuthOptions() {}

  private static final class NeedAudit implements Consumer<Options> {
    @Override
    public void accept(Options options) {
      Option<?> idle =
          options.isGiven(LOGINS) && options.get(LOGINS) == Logins.FIRST
              ? LOGINS
              : options.get(FAILED_NAME_REDACT).isPresent() ? FAILED_NAME_REDACT : null;
      if (idle != null && !options.get(SECURITY_AUDIT)) {
        throw OptionException.noEffect(options.origin(idle), idle, SECURITY_AUDIT + "=true");
      }
    }
  }
}
