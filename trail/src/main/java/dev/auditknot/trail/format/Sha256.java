package dev.auditknot.trail.format;

import java.security.DigestException;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.security.Provider;
import java.security.Security;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/** SHA-256 from the JDK. */
public final class Sha256 {
  public static final int BYTES = 32;

  /** Never used but to be copied, which is several times quicker than asking a provider. */
  private static volatile @Nullable MessageDigest blank;

  private Sha256() {}

  public static MessageDigest newDigest() {
    MessageDigest original = blank;
    if (original == null) {
      original = fromProvider();
      blank = original;
    }
    try {
      return (MessageDigest) original.clone();
    } catch (CloneNotSupportedException e) {
      return fromProvider();
    }
  }

  private static MessageDigest fromProvider() {
    try {
      // By name, so that a provider that the application installs never runs on our threads.
      Provider builtIn = Security.getProvider("SUN");
      return builtIn == null
          ? MessageDigest.getInstance("SHA-256")
          : MessageDigest.getInstance("SHA-256", builtIn);
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("this Java runtime has no SHA-256", e);
    }
  }

  public static byte[] of(byte[] data) {
    return newDigest().digest(data);
  }

  public static String hexOf(byte[] data) {
    return HexFormat.of().formatHex(of(data));
  }

  /** Completes the hash into the array, with no allocation. */
  public static void finish(MessageDigest digest, byte[] out, int offset) {
    try {
      digest.digest(out, offset, BYTES);
    } catch (DigestException e) {
      throw new IllegalStateException(e);
    }
  }
}
