package dev.auditknot.kafka;

import java.nio.file.NoSuchFileException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Puts a failure of Kafka's client into words. Its messages can quote any piece of a secret. */
final class Reasons {
  private static final Pattern SECRET_NAME =
      Pattern.compile("(?i).*(password|secret|token|jaas|\\.key)(\\.config)?");
  private static final Pattern JAAS_WORD =
      Pattern.compile("required|username|password|[\\w.]+LoginModule");
  private static final int MAX_CAUSES = 5;

  /** The longest first. */
  private final List<String> secretPieces;

  Reasons(Map<String, String> properties) {
    secretPieces =
        properties.entrySet().stream()
            .filter(property -> SECRET_NAME.matcher(property.getKey().strip()).matches())
            .flatMap(property -> pieces(property.getValue()))
            .filter(piece -> !piece.isEmpty())
            .sorted(Comparator.comparingInt(String::length).reversed())
            .toList();
  }

  String of(Throwable failure) {
    List<String> messages = new ArrayList<>();
    for (Throwable cause : causes(failure)) {
      String message =
          Objects.requireNonNullElse(cause.getMessage(), cause.getClass().getSimpleName());
      if (cause instanceof NoSuchFileException) {
        message = "no such file: " + message;
      }
      String text = message;
      if (messages.stream().noneMatch(earlier -> earlier.contains(text))) {
        messages.add(text);
      }
    }
    String reason = String.join(": ", messages);
    for (String piece : secretPieces) {
      reason =
          reason.replaceAll(
              "(?<![\\p{L}\\p{N}])" + Pattern.quote(piece) + "(?![\\p{L}\\p{N}])", "[redacted]");
    }
    return reason;
  }

  static List<Throwable> causes(Throwable failure) {
    return Stream.iterate(failure, Objects::nonNull, Throwable::getCause)
        .limit(MAX_CAUSES)
        .toList();
  }

  /** The JAAS parser quotes the word at which it gave up, which may be part of a password. */
  private static Stream<String> pieces(String secret) {
    Stream<String> words =
        Stream.of(secret.split("[\\s\"'=;]+", -1))
            .filter(word -> !JAAS_WORD.matcher(word).matches())
            .flatMap(
                word ->
                    Stream.concat(Stream.of(word), Stream.of(word.split("[^\\p{L}\\p{N}]+", -1))));
    return Stream.concat(Stream.of(secret.strip()), words);
  }
}
