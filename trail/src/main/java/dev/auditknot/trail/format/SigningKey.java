package dev.auditknot.trail.format;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.NoSuchAlgorithmException;
import java.security.PrivateKey;
import java.security.Signature;
import java.security.spec.InvalidKeySpecException;
import java.security.spec.PKCS8EncodedKeySpec;
import java.util.Base64;

/** An Ed25519 private key. */
public final class SigningKey {
  private final PrivateKey key;

  /** A new key and its public half. */
  public record Pair(SigningKey signing, VerifyingKey verifying) {}

  private SigningKey(PrivateKey key) {
    this.key = key;
  }

  public static Pair generate() {
    try {
      KeyPair pair = Ed25519.generator().generateKeyPair();
      return new Pair(
          new SigningKey(pair.getPrivate()), VerifyingKey.fromDer(pair.getPublic().getEncoded()));
    } catch (NoSuchAlgorithmException e) {
      throw Ed25519.unavailable(e);
    }
  }

  /**
   * Reads a key as {@code openssl genpkey -algorithm ed25519} writes it.
   *
   * @throws IllegalArgumentException with the reason, if the file holds no such key
   */
  public static SigningKey fromPem(byte[] file) {
    PKCS8EncodedKeySpec der = new PKCS8EncodedKeySpec(Ed25519.pemBlock(file, "PRIVATE KEY"));
    try {
      return new SigningKey(Ed25519.keyFactory().generatePrivate(der));
    } catch (InvalidKeySpecException e) {
      throw new IllegalArgumentException("it is not an Ed25519 key", e);
    } catch (NoSuchAlgorithmException e) {
      throw Ed25519.unavailable(e);
    }
  }

  public byte[] toPem() {
    String body = Base64.getEncoder().encodeToString(key.getEncoded());
    return ("-----BEGIN PRIVATE KEY-----\n" + body + "\n-----END PRIVATE KEY-----\n")
        .getBytes(US_ASCII);
  }

  public byte[] sign(byte[] message) {
    try {
      Signature signer = Ed25519.signature();
      signer.initSign(key);
      signer.update(message);
      return signer.sign();
    } catch (GeneralSecurityException e) {
      throw Ed25519.unavailable(e);
    }
  }
}
