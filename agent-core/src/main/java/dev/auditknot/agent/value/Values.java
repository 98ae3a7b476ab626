package dev.auditknot.agent.value;

import dev.auditknot.Redaction;
import dev.auditknot.agent.config.CaptureOptions;
import dev.auditknot.agent.config.OptionException;
import dev.auditknot.agent.config.Options;
import dev.auditknot.agent.warn.Warnings;
import dev.auditknot.trail.format.Format;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Takes {@link Snapshots} of values, and runs none of the application's code to do so. */
public final class Values {
  private static final int MAX_ELEMENTS = 100;

  private final int maxChars;
  private final boolean strip;
  private final SecretNames secretNames;
  private final Redactor redactor;
  private final @Nullable Redaction actorRedaction;

  /**
   * @throws OptionException if the HMAC key cannot be read
   */
  public Values(Options options, Warnings warnings) {
    maxChars = options.get(CaptureOptions.TEXT_MAX_LENGTH);
    strip = options.get(CaptureOptions.TEXT_CONTROLS) == CaptureOptions.TextControls.STRIP;
    secretNames = new SecretNames(options.get(CaptureOptions.REDACT_NAMES));
    redactor = new Redactor(hmacKey(options), warnings);
    Redaction ofActors = options.get(CaptureOptions.ACTOR_REDACT);
    actorRedaction = ofActors == Redaction.NONE ? null : ofActors;
  }

  /** Whether a detail would hold this single value, and not just the name of its class. */
  public static boolean isReadable(Object value) {
    return value instanceof byte[] || value instanceof char[] || Scalars.of(value) != null;
  }

  /** The whole text of a value that {@link #isReadable}, with bytes in hex. */
  public static String wholeText(Object value) {
    return value instanceof byte[] || value instanceof char[]
        ? spelt(value, Integer.MAX_VALUE)
        : String.valueOf(Scalars.of(value));
  }

  /**
   * Whether the value is its own snapshot, as most are.
   *
   * @param plainChars what {@link PathReader#plainChars} says
   */
  public static boolean isPlain(@Nullable Object value, int plainChars) {
    return value instanceof String text
        ? text.length() <= plainChars
        : plainChars >= 0 && (value instanceof Long || value instanceof Integer);
  }

  /** The longest text that is its own snapshot; negative where no value is sure to be. */
  int plainChars(boolean isId, @Nullable Redaction redaction) {
    if (strip || (redaction != null && redaction != Redaction.NONE)) {
      return -1;
    }
    return isId ? Texts.MAX_ID_CHARS : maxChars;
  }

  public SecretNames secretNames() {
    return secretNames;
  }

  /**
   * The snapshot of a detail.
   *
   * @param redaction null where the user chose none, and the value's type decides
   */
  public @Nullable Object detail(@Nullable Object given, @Nullable Redaction redaction) {
    if (isPlain(given, plainChars(false, redaction))) {
      return given;
    }
    Object value = Scalars.unwrap(given);
    if (value == null || redaction == Redaction.REDACT || !isList(value)) {
      return single(value, redaction, maxChars);
    }
    return redaction == Redaction.LENGTH ? Sequences.size(value) : list(value, redaction);
  }

  /** The snapshot of an id, which is never a list; null if there is none. */
  public @Nullable Object id(@Nullable Object given, @Nullable Redaction redaction) {
    Object value = given instanceof String ? given : Scalars.unwrap(given);
    if (value instanceof String text && (redaction == null || redaction == Redaction.NONE)) {
      Object id = text(text, Texts.MAX_ID_CHARS);
      // Stripped, it could pass for somebody else's.
      return strip && !text.equals(id) ? Cut.of(id) : id;
    }
    return value == null ? null : single(value, redaction, Texts.MAX_ID_CHARS);
  }

  /** The snapshot of the id of an actor or an impersonator. */
  public @Nullable Object actorId(@Nullable Object given) {
    return id(given, actorRedaction);
  }

  /** That of {@code actor.redact}; null for none. */
  @Nullable Redaction actorRedaction() {
    return actorRedaction;
  }

  /** The snapshot of text that is no detail, within {@code text.max-length} and the given limit. */
  public Object message(String text, int limit) {
    return text(text, Math.min(maxChars, limit));
  }

  private Object text(String text, int limit) {
    return strip ? Stripper.strip(text, limit) : Texts.cut(text, limit);
  }

  private static boolean isList(Object value) {
    return !(value instanceof char[] || value instanceof byte[]) && Sequences.isKnown(value);
  }

  private @Nullable Object list(Object sequence, @Nullable Redaction redaction) {
    List<@Nullable Object> head;
    try {
      head = Sequences.head(sequence, MAX_ELEMENTS + 1);
    } catch (RuntimeException e) {
      // Another thread is changing it.
      return Snapshots.UNREADABLE;
    }
    boolean cut = head.size() > MAX_ELEMENTS;
    @Nullable Object[] elements = new Object[Math.min(head.size(), MAX_ELEMENTS)];
    for (int i = 0; i < elements.length; i++) {
      Object element = single(Scalars.unwrap(head.get(i)), redaction, maxChars);
      cut |= element instanceof Cut;
      elements[i] = Cut.unwrap(element);
    }
    return Snapshots.shorten(cut ? new Cut(elements) : elements, Format.MAX_BODY_BYTES);
  }

  private @Nullable Object single(
      @Nullable Object value, @Nullable Redaction redaction, int limit) {
    if (redaction == Redaction.REDACT) {
      return Snapshots.REDACTED;
    } else if (value == null) {
      return null;
    } else if (redaction != null && redaction != Redaction.NONE) {
      return hidden(value, redaction);
    } else if (value instanceof char[] || value instanceof byte[]) {
      return redaction == null ? Snapshots.REDACTED : text(spelt(value, limit + 1), limit);
    }
    Object scalar = Scalars.of(value);
    if (scalar == null) {
      return Scalars.isBig(value) ? new Cut(Scalars.typeName(value)) : Scalars.typeName(value);
    }
    return scalar instanceof String text ? text(text, limit) : scalar;
  }

  private Object hidden(Object value, Redaction redaction) {
    if (value instanceof byte[] bytes) {
      return redactor.hide(bytes, redaction);
    }
    Object scalar = value instanceof char[] chars ? String.valueOf(chars) : Scalars.of(value);
    // The hash of a type's name would look like that of a value.
    Object hidden =
        scalar == null ? Snapshots.REDACTED : redactor.hide(scalar.toString(), redaction);
    return hidden instanceof String text ? text(text, Texts.MAX_ID_CHARS) : hidden;
  }

  /** Characters as they are, and the first bytes in hex. */
  private static String spelt(Object array, int maxBytes) {
    return array instanceof byte[] bytes
        ? HexFormat.of().formatHex(bytes, 0, Math.min(bytes.length, maxBytes))
        : String.valueOf((char[]) array);
  }

  private static @Nullable HmacKey hmacKey(Options options) {
    Optional<Path> file = options.get(CaptureOptions.HMAC_KEY_FILE);
    try {
      return file.isPresent() ? HmacKey.read(file.get()) : null;
    } catch (IOException e) {
      throw new OptionException(
          options.origin(CaptureOptions.HMAC_KEY_FILE), String.valueOf(e.getMessage()));
    }
  }
}
