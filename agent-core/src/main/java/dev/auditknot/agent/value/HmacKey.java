package dev.auditknot.agent.value;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.auditknot.agent.config.TextFile;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.Provider;
import java.security.Security;
import java.util.Arrays;
import java.util.HexFormat;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import org.jspecify.annotations.Nullable;

/** The key of {@link Redaction#HMAC}. */
public final class HmacKey {
  private static final String ALGORITHM = "HmacSHA256";
  private static final int MIN_BYTES = 16;
  private static final int MAX_BYTES = 4096;
  private static final int TAG_BYTES = 16;
  private static final String REMEDY = "; make one with: openssl rand -hex 32";

  private final byte[] key;

  /** Made at the first use, so that start-up leaves the JDK's cryptography alone. Only cloned. */
  private volatile @Nullable Mac prototype;

  private HmacKey(byte[] key) {
    this.key = key;
  }

  /**
   * A text file's key is its text in UTF-8, without a byte-order mark and the white space around
   * it, so that saving it in another editor changes no HMAC. Any other file's is its bytes.
   *
   * @throws IOException with a message for the user
   */
  public static HmacKey read(Path file) throws IOException {
    String subject = "the HMAC key file " + file;
    if (!Files.exists(file)) {
      // Not named: the key itself may stand where its file's name belongs.
      throw new IOException("the HMAC key file does not exist" + REMEDY);
    }
    if (!Files.isReadable(file) || Files.isDirectory(file)) {
      throw new IOException(subject + " is not a file that this user can read");
    }
    byte[] content;
    try (InputStream in = Files.newInputStream(file)) {
      content = in.readNBytes(MAX_BYTES + 1);
    }
    byte[] key = keyIn(content);
    if (key.length < MIN_BYTES || content.length > MAX_BYTES) {
      throw new IOException(
          subject + " must hold " + MIN_BYTES + " to " + MAX_BYTES + " bytes" + REMEDY);
    }
    return new HmacKey(key);
  }

  /** What a record holds for a value with these bytes. */
  public String tag(byte[] value) {
    try {
      Mac mac = prototype;
      if (mac == null) {
        // By name, so that a provider that the application installs never runs inside capture.
        Provider builtIn = Security.getProvider("SunJCE");
        mac = builtIn == null ? Mac.getInstance(ALGORITHM) : Mac.getInstance(ALGORITHM, builtIn);
        mac.init(new SecretKeySpec(key, ALGORITHM));
        prototype = mac;
      }
      return "hmac:" + HexFormat.of().formatHex(((Mac) mac.clone()).doFinal(value), 0, TAG_BYTES);
    } catch (GeneralSecurityException | CloneNotSupportedException e) {
      throw new IllegalStateException("this Java runtime has no usable " + ALGORITHM, e);
    }
  }

  /**
   * Random bytes can pass for text in a legacy or a wide encoding, so only a mark vouches for
   * those.
   */
  private static byte[] keyIn(byte[] content) {
    String decoded = TextFile.decode(content);
    String text = decoded.replace("\r\n", "\n");
    String start = HexFormat.of().formatHex(content, 0, Math.min(3, content.length));
    boolean marked = start.equals("efbbbf") || start.startsWith("fffe") || start.startsWith("feff");
    boolean isText = marked || Arrays.equals(decoded.getBytes(UTF_8), content);
    for (int i = 0; isText && i < text.length(); i++) {
      char c = text.charAt(i);
      isText = c == '\n' || c == '\t' || !Character.isISOControl(c);
    }
    return isText ? text.strip().getBytes(UTF_8) : content;
  }
}
