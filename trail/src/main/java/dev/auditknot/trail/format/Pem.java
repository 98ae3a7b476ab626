package dev.auditknot.trail.format;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.Base64;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads key files as OpenSSL writes them. */
final class Pem {
  private Pem() {}

  /** The bytes inside a block, whatever the file's encoding and line ends. */
  static byte[] block(byte[] file, String label) {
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
}
