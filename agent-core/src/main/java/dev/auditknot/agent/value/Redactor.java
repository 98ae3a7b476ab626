package dev.auditknot.agent.value;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.auditknot.Redaction;
import dev.auditknot.agent.warn.Warnings;
import dev.auditknot.trail.format.Sha256;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/** Hides one value. This happens on the caller's thread, so that no secret is ever queued. */
public final class Redactor {
  private static final String MASK = "****";
  private static final int MASK_MIN_CHARACTERS = 12;
  private static final int MASK_SHOWN_CHARACTERS = 4;
  private static final int FINGERPRINT_BYTES = 3;

  private final @Nullable HmacKey key;
  private final Warnings warnings;

  Redactor(@Nullable HmacKey key, Warnings warnings) {
    this.key = key;
    this.warnings = warnings;
  }

  /** What a record holds for a value with these bytes. */
  public static String fingerprint(byte[] value) {
    return "token:" + HexFormat.of().formatHex(Sha256.of(value), 0, FINGERPRINT_BYTES);
  }

  /** Bytes are hashed as they are, and have no last characters to show. */
  Object hide(byte[] value, Redaction redaction) {
    return switch (redaction) {
      case NONE, REDACT -> Snapshots.REDACTED;
      case MASK -> MASK;
      case LENGTH -> value.length;
      case FINGERPRINT -> fingerprint(value);
      case HMAC -> hmac(value);
    };
  }

  Object hide(String value, Redaction redaction) {
    return switch (redaction) {
      case NONE, REDACT -> Snapshots.REDACTED;
      case MASK -> mask(value);
      case LENGTH -> value.codePointCount(0, value.length());
      case FINGERPRINT, HMAC -> hide(value.getBytes(UTF_8), redaction);
    };
  }

  private static String mask(String value) {
    return value.codePointCount(0, value.length()) < MASK_MIN_CHARACTERS
        ? MASK
        : MASK + value.substring(value.offsetByCodePoints(value.length(), -MASK_SHOWN_CHARACTERS));
  }

  private String hmac(byte[] value) {
    if (key == null) {
      warnings.once(
          "values with the redaction hmac are written as [redacted]; set hmac.key-file to a file that holds a key");
      return Snapshots.REDACTED;
    }
    try {
      return key.tag(value);
    } catch (IllegalStateException e) {
      warnings.once("values with the redaction hmac are written as [redacted]: " + e.getMessage());
      return Snapshots.REDACTED;
    }
  }
}
