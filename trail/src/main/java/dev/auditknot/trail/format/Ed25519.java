package dev.auditknot.trail.format;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.KeyPairGenerator;
import java.security.NoSuchAlgorithmException;
import java.security.Provider;
import java.security.Security;
import java.security.Signature;
import java.util.Base64;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The JDK's Ed25519, from its own provider where that has it; see {@link Sha256#newDigest}. */
final class Ed25519 {
  static final int KEY_BYTES = 32;

  private static final String NAME = "Ed25519";

  private Ed25519() {}

  static Signature signature() throws NoSuchAlgorithmException {
    return Signature.getInstance(NAME, provider());
  }

  static KeyFactory keyFactory() throws NoSuchAlgorithmException {
    return KeyFactory.getInstance(NAME, provider());
  }

  static KeyPairGenerator generator() throws NoSuchAlgorithmException {
    return KeyPairGenerator.getInstance(NAME, provider());
  }

  static IllegalStateException unavailable(GeneralSecurityException cause) {
    return new IllegalStateException(
        "this Java runtime cannot use Ed25519; add the module jdk.crypto.ec to it", cause);
  }

  /** The bytes inside a PEM block, whatever the file's encoding and line ends. */
  static byte[] pemBlock(byte[] file, String label) {
    // A block is ASCII, so dropping all else reads UTF-16 and byte-order marks too.
    String text = new String(file, ISO_8859_1).replaceAll("[^\\x20-\\x7e]", "");
    Matcher block =
        Pattern.compile("-----BEGIN " + label + "-----([^-]*)-----END " + label + "-----")
            .matcher(text);
    if (!block.find()) {
      throw new IllegalArgumentException("it has no \"BEGIN " + label + "\" block");
    }
    return Base64.getMimeDecoder().decode(block.group(1));
  }

  private static Provider provider() throws NoSuchAlgorithmException {
    Provider builtIn = Security.getProvider("SunEC");
    return builtIn != null && builtIn.getService("Signature", NAME) != null
        ? builtIn
        : Signature.getInstance(NAME).getProvider();
  }
}
