package dev.auditknot.trail.read;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.auditknot.trail.format.CollectorPolicy;
import dev.auditknot.trail.format.Format;
import dev.auditknot.trail.format.Sha256;
import dev.auditknot.trail.format.SystemAction;
import dev.auditknot.trail.format.VerifyingKey;
import java.util.Arrays;
import java.util.Base64;
import java.util.HexFormat;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a chain needs of a record, with its line.
 *
 * @param line the stored bytes without the line end; not to be changed
 * @param signed whether the line ends in a {@code sig}, valid or not, and is no erased one
 */
public record RecordHead(
    String stream,
    long seq,
    long timestampMillis,
    String service,
    String action,
    String prevHash,
    boolean signed,
    byte[] line) {

  /** The service of the streams that record who read the trail. */
  public static final String ACCESS_SERVICE = "auditknot.access";

  private static final FieldPath KEY = FieldPath.nested("detail", "key");
  private static final FieldPath NEXT_KEY = FieldPath.nested("detail", "next_key");
  private static final FieldPath ERASURE_KEY = FieldPath.nested("detail", Format.ERASURE_KEY);
  private static final FieldPath SEGMENT = FieldPath.nested("detail", "segment");
  static final FieldPath DETAIL = FieldPath.nested("detail");
  static final FieldPath CHANGES = FieldPath.nested("changes");
  static final FieldPath ERASED_HASH = FieldPath.nested("erased", "hash");

  /** Whether a line that has been checked is an erased one. */
  public static boolean isErased(byte[] line) {
    return line[RecordScanner.OPENING_TEXT.length()] == '0' + Format.ERASED_VERSION;
  }

  /** Whether two lines are one record, erased or not. Null is a line that is no record. */
  public static boolean isSameRecord(@Nullable RecordHead one, @Nullable RecordHead other) {
    return one != null && other != null && one.hash().equals(other.hash());
  }

  /** Whether this stands for a record that was erased. Its signature is not checked. */
  public boolean erased() {
    return isErased(line);
  }

  /** Of the agent's own records only a reader's can be erased: the rest are the stream's proof. */
  public boolean isErasable() {
    return !signed
        && (!action.startsWith(SystemAction.PREFIX) || systemAction() == SystemAction.ACCESS);
  }

  /** Whether the service is a log about the trail itself, and no application. */
  public static boolean isLogService(String service) {
    return service.equals(ACCESS_SERVICE) || service.equals(CollectorPolicy.SERVICE);
  }

  /** Whether a reader could have written it. Readers hold no identity key to vouch for a stream. */
  public boolean isOfAccessLog() {
    SystemAction system = systemAction();
    return system != null
        && service.equals(ACCESS_SERVICE)
        && switch (system) {
          case START, ACCESS, CHECKPOINT, RECOVER, STOP -> true;
          default -> false;
        };
  }

  /** Null for an application's record. */
  public @Nullable SystemAction systemAction() {
    return SystemAction.of(action);
  }

  /** Whether this is the checkpoint with which a segment ends. Its signature is not checked. */
  public boolean closesSegment() {
    return systemAction() == SystemAction.CHECKPOINT && SEGMENT.find(line) >= 0;
  }

  /** The last seq that a retention record says is gone; 0 for any other record. */
  public long prunedThroughSeq() {
    return systemAction() == SystemAction.RETENTION
            && detail().get("through_seq") instanceof Long seq
        ? seq
        : 0;
  }

  /** What a checked line counts as in the chain and the tree. An erased one counts as the old. */
  public static byte[] hashOf(byte[] line) {
    return isErased(line)
        ? HexFormat.of().parseHex(JsonValue.text(line, ERASED_HASH.find(line)))
        : Sha256.of(line);
  }

  /** The next record's {@code prev_hash}. */
  public String hash() {
    return HexFormat.of().formatHex(hashOf(line));
  }

  /** Whether the record is signed, and by this key. It is the slowest check. */
  public boolean isSignedBy(VerifyingKey key) {
    return signed && hasSignatureOf(key);
  }

  public boolean isErasedBy(VerifyingKey key) {
    return erased() && hasSignatureOf(key);
  }

  /** The key that may erase from the stream, if this is a first record that names one. */
  public @Nullable VerifyingKey erasureKey() {
    try {
      return firstKey() == null ? null : key(ERASURE_KEY);
    } catch (MalformedTrailException e) {
      return null;
    }
  }

  private boolean hasSignatureOf(VerifyingKey key) {
    int cut = line.length - 1 - RecordScanner.SIG_FIELD_LENGTH;
    byte[] message = Arrays.copyOf(line, cut + 1);
    message[cut] = '}';
    int textLength = RecordScanner.SIG_LENGTH;
    return isSignature(
        new String(line, line.length - 2 - textLength, textLength, US_ASCII), key, message);
  }

  /** Whether this first record's {@code detail.identity} is that key's word for the stream. */
  public boolean isVouchedForBy(VerifyingKey identity) {
    return detail().get("identity") instanceof String text
        && isSignature(text, identity, Format.identityClaim(stream));
  }

  /**
   * Parses {@code detail} anew; empty if there is none. Values are String, Long, Double, Boolean,
   * List, Map or null.
   */
  public Map<?, ?> detail() {
    int at = DETAIL.find(line);
    return at >= 0 && JsonValue.read(line, at) instanceof Map<?, ?> detail ? detail : Map.of();
  }

  /**
   * The key that a first record names, or null.
   *
   * @throws MalformedTrailException if {@code detail.key} is there and is no key
   */
  public @Nullable VerifyingKey firstKey() throws MalformedTrailException {
    return seq == 1 && systemAction() == SystemAction.START ? key(KEY) : null;
  }

  /** The {@link #firstKey}, if the stream's id is made from it; else null. */
  public @Nullable VerifyingKey streamKey() throws MalformedTrailException {
    VerifyingKey key = firstKey();
    return key != null && key.streamId().equals(stream) ? key : null;
  }

  /**
   * The key that this record makes current, or null. Only a signed action can have one.
   *
   * @throws MalformedTrailException if {@code detail.next_key} is there and is no key
   */
  public @Nullable VerifyingKey nextKey() throws MalformedTrailException {
    SystemAction system = systemAction();
    return system != null && system.signed() ? key(NEXT_KEY) : null;
  }

  private @Nullable VerifyingKey key(FieldPath name) throws MalformedTrailException {
    int at = name.find(line);
    String text = at < 0 || line[at] == 'n' ? null : JsonValue.text(line, at);
    try {
      return text == null ? null : VerifyingKey.fromBase64(text);
    } catch (IllegalArgumentException e) {
      throw new MalformedTrailException(name + " is not an Ed25519 key in base64");
    }
  }

  private static boolean isSignature(String base64, VerifyingKey key, byte[] message) {
    try {
      byte[] signature = Base64.getDecoder().decode(base64);
      // The last character has spare bits, and nothing else covers a stream's last signature.
      return Base64.getEncoder().encodeToString(signature).equals(base64)
          && key.verifies(message, signature);
    } catch (IllegalArgumentException e) {
      return false;
    }
  }
}
