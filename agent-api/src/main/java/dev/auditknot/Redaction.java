package dev.auditknot;

/** What is written in place of a value. */
public enum Redaction {
  /** The value itself. */
  NONE,

  /** {@code [redacted]}. */
  REDACT,

  /** {@code ****} and the last four characters; {@code ****} alone for a value under twelve. */
  MASK,

  /** The value's length. */
  LENGTH,

  /** {@code token:} and six hex digits of its SHA-256. Only for values that cannot be guessed. */
  FINGERPRINT,

  /**
   * {@code hmac:} and 32 hex digits of its HMAC-SHA-256 under {@code hmac.key-file}, for values
   * that can be guessed. With no key, {@code [redacted]}.
   */
  HMAC
}
