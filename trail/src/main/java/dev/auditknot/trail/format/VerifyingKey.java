package dev.auditknot.trail.format;

import java.util.Arrays;
import java.util.Base64;
import java.util.HexFormat;
import org.bouncycastle.math.ec.rfc8032.Ed25519;
import org.jspecify.annotations.Nullable;

/** An Ed25519 public key. */
public final class VerifyingKey {
  /** What X.509 puts before the raw key. */
  private static final byte[] DER_PREFIX = HexFormat.of().parseHex("302a300506032b6570032100");

  private final byte[] raw;

  VerifyingKey(byte[] raw) {
    this.raw = raw;
  }

  /**
   * Reads a key as a record holds it.
   *
   * @throws IllegalArgumentException unless the text is canonical base64 of 32 bytes
   */
  public static VerifyingKey fromBase64(String text) {
    VerifyingKey key = new VerifyingKey(Base64.getDecoder().decode(text));
    if (key.raw.length != Ed25519.PUBLIC_KEY_SIZE || !key.base64().equals(text)) {
      throw new IllegalArgumentException("it is not canonical base64 of 32 bytes");
    }
    return key;
  }

  /**
   * Reads a key as {@code openssl pkey -pubout} writes it.
   *
   * @throws IllegalArgumentException with the reason, if the file holds no such key
   */
  public static VerifyingKey fromPem(byte[] file) {
    byte[] der = Pem.block(file, "PUBLIC KEY");
    int prefix = DER_PREFIX.length;
    if (der.length != prefix + Ed25519.PUBLIC_KEY_SIZE
        || !Arrays.equals(der, 0, prefix, DER_PREFIX, 0, prefix)) {
      throw new IllegalArgumentException("it is not an Ed25519 key");
    }
    return new VerifyingKey(Arrays.copyOfRange(der, prefix, der.length));
  }

  public String base64() {
    return Base64.getEncoder().encodeToString(raw);
  }

  /** The id of the stream whose first key this is. */
  public String streamId() {
    return HexFormat.of().formatHex(Sha256.of(raw), 0, 16);
  }

  public boolean verifies(byte[] message, byte[] signature) {
    return signature.length == Ed25519.SIGNATURE_SIZE
        && Ed25519.verify(signature, 0, raw, 0, message, 0, message.length);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof VerifyingKey key && Arrays.equals(raw, key.raw);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(raw);
  }

  @Override
  public String toString() {
    return base64();
  }
}
