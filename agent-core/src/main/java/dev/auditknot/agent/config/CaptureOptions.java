package dev.auditknot.agent.config;

import dev.auditknot.Redaction;
import dev.auditknot.trail.format.Format;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/** How exceptions and values are recorded. */
public final class CaptureOptions {
  static final Section SECTION = new Section("Errors and values");

  /** What an exception makes of a call. */
  public enum ErrorOutcome {
    FAILURE,
    DENIED
  }

  /** What becomes of control characters in a value. */
  public enum TextControls {
    ESCAPE,
    STRIP
  }

  public static final IndexedOption<ErrorOutcome> ERROR_OUTCOME =
      SECTION.indexed(
          "error[C].outcome",
          Keyword.of(ErrorOutcome.values()),
          "The outcome of a call that throws class `C` or a subclass. Rules for the JDK and common frameworks are built in: `SecurityException` is `denied`.");
  public static final IndexedOption<String> ERROR_KIND =
      SECTION.indexed(
          "error[C].kind",
          new Types.Text(64),
          "Its `error.kind`, a stable tag like `not_found`. With no rule it is `execution_failed`.");
  public static final IndexedOption<Boolean> ERROR_RETRYABLE =
      SECTION.indexed("error[C].retryable", Types.FLAG, "Its `error.retryable`.");
  public static final Option<Boolean> ERROR_MESSAGE =
      SECTION.option(
          "error.message",
          Types.FLAG,
          "false",
          "Records exceptions' messages, which often hold secrets.");
  public static final Option<List<String>> REDACT_NAMES =
      SECTION.option(
          "redact.names",
          Types.LIST,
          "password, passwd, passphrase, pwd, secret, token, credential, credentials, authorization, cookie, api_key, access_key, private_key, cvv, cvc, pin, otp, jwt, bearer, session_id",
          "A detail with such a name and no redaction of its own is written as `[redacted]`. Case and separators do not matter, and a name also matches as words inside a longer one. Your list replaces the default.");
  public static final Option<Redaction> ACTOR_REDACT =
      SECTION.option(
          "actor.redact",
          Keyword.of(Redaction.values()),
          "none",
          "The redaction of each actor's and impersonator's id, such as `hmac` where ids are email addresses.");
  public static final Option<Optional<Path>> HMAC_KEY_FILE =
      SECTION.optional(
          "hmac.key-file",
          Types.PATH,
          "The key of the `hmac` redaction. With no key, such values are `[redacted]`, with one warning.");
  public static final Option<Integer> TEXT_MAX_LENGTH =
      SECTION.option(
          "text.max-length",
          new Count(1, Format.MAX_LINE_BYTES),
          "1024",
          "Longer values are cut to this many characters, and named in `truncated`.");
  public static final Option<TextControls> TEXT_CONTROLS =
      SECTION.option(
          "text.controls",
          Keyword.of(TextControls.values()),
          "escape",
          "`escape` writes control characters as JSON escapes. `strip` removes them, and ANSI sequences too.");

  private CaptureOptions() {}
}
