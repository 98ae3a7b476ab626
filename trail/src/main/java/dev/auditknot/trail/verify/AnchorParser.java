package dev.auditknot.trail.verify;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import java.io.IOException;
import java.io.Reader;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Finds the JSON objects with a {@code prev_hash} in ASCII text: among other text, in arrays,
 * inside a log system's envelope, or quoted as a string in one.
 */
final class AnchorParser {
  private static final JsonFactory JSON =
      JsonFactory.builder()
          .enable(JsonReadFeature.ALLOW_TRAILING_COMMA, JsonReadFeature.ALLOW_SINGLE_QUOTES)
          .enable(JsonReadFeature.ALLOW_UNESCAPED_CONTROL_CHARS)
          .disable(JsonFactory.Feature.CANONICALIZE_FIELD_NAMES)
          .build();
  private static final Pattern OPENING = Pattern.compile("\\{\\s*+[\"']");
  private static final Pattern ANCHOR_FIELD =
      Pattern.compile("(?i)(prev_hash|stream)\\\\?[\"']\\s*+:");
  static final Set<String> FIELDS = Set.of("stream", "seq", "prev_hash");

  /** Where the ECS and OCSF forms of a record keep the three fields, nested or flattened. */
  private static final Pattern HOME = Pattern.compile("^(auditknot|unmapped)(\\.|$)");

  private static final int MAX_QUOTING = 3;
  private static final int PIECE_CHARS = 256 * 1024;

  private final List<Candidate> found = new ArrayList<>();

  /**
   * The three fields as they were written. None at all: JSON that has one of them and is damaged.
   *
   * @param offset where in the text the outermost object begins
   */
  private record Candidate(int offset, Map<String, String> fields) {}

  /** Takes the fields of what should be an anchor, with the line where it begins. */
  interface Sink {
    void accept(Map<String, String> fields, long line) throws IOException;
  }

  private AnchorParser() {}

  /** Reads in pieces that end with a closing brace, so that none ends inside an anchor's name. */
  static void read(Reader in, Sink sink) throws IOException {
    StringBuilder unread = new StringBuilder();
    char[] chars = new char[2048];
    long line = 1;
    for (int count = 0; count >= 0; ) {
      // Doubling keeps the work on one large object linear.
      int wanted = Math.max(PIECE_CHARS, 2 * unread.length());
      while (unread.length() < wanted && (count = in.read(chars)) >= 0) {
        unread.append(chars, 0, count);
      }
      String piece = unread.substring(0, count < 0 ? unread.length() : unread.lastIndexOf("}") + 1);
      AnchorParser parser = new AnchorParser();
      int read = parser.text(piece, count < 0, 0, 0);
      parser.found.sort(Comparator.comparingInt(Candidate::offset));
      int counted = 0;
      for (Candidate candidate : parser.found) {
        line += lineEnds(piece, counted, candidate.offset());
        counted = candidate.offset();
        sink.accept(candidate.fields(), line);
      }
      line += lineEnds(piece, counted, read);
      unread.delete(0, read);
    }
  }

  /** A field's name as the record has it. */
  static String fieldName(String written) {
    String name = written.strip().toLowerCase(Locale.ROOT).replace(' ', '_');
    return name.startsWith("auditknot") || name.startsWith("unmapped")
        ? HOME.matcher(name).replaceFirst("")
        : name;
  }

  /** Whether these of the three fields are an anchor, whole or damaged. A log has a stream too. */
  static boolean isAnchor(Map<String, String> fields) {
    return fields.containsKey("prev_hash") || fields.size() == 2;
  }

  private static int lineEnds(String text, int from, int to) {
    int count = 0;
    for (int at = from; at < to; at++) {
      count += text.charAt(at) == '\n' ? 1 : 0;
    }
    return count;
  }

  /**
   * Returns how much was read: unless the text is whole, not an object that goes on past its end.
   */
  private int text(String text, boolean whole, int quoting, int outerOffset) throws IOException {
    Matcher opening = OPENING.matcher(text);
    Matcher field = ANCHOR_FIELD.matcher(text);
    int unread = 0;
    for (int from = 0; from < text.length() && opening.find(from); ) {
      int brace = opening.start();
      int before = found.size();

      try (JsonParser json = JSON.createParser(readerFrom(text, brace))) {
        try {
          json.nextToken();
          value(json, quoting, quoting == 0 ? brace : outerOffset);
          noteDamage(field.region(unread, brace), quoting, outerOffset);
          unread = brace + (int) json.currentLocation().getCharOffset();
          from = unread;
        } catch (JsonProcessingException e) {
          found.subList(before, found.size()).clear();
          if (!whole && brace + json.currentLocation().getCharOffset() >= text.length()) {
            noteDamage(field.region(unread, brace), quoting, outerOffset);
            return brace;
          }
          from = brace + (int) Math.max(1, json.currentLocation().getCharOffset() - 1);
        }
      }
    }
    noteDamage(field.region(unread, text.length()), quoting, outerOffset);
    return text.length();
  }

  /** An anchor that was passed over in silence would seem to have been checked. */
  private void noteDamage(Matcher unparsed, int quoting, int outerOffset) {
    if (unparsed.find()) {
      found.add(new Candidate(quoting == 0 ? unparsed.start() : outerOffset, Map.of()));
    }
  }

  private void value(JsonParser json, int quoting, int offset) throws IOException {
    if (json.hasToken(JsonToken.START_OBJECT)) {
      object(json, quoting, offset);
    } else if (json.hasToken(JsonToken.START_ARRAY)) {
      while (json.nextToken() != JsonToken.END_ARRAY) {
        value(json, quoting, offset);
      }
    } else if (quoting < MAX_QUOTING && json.getText().contains("prev_hash")) {
      text(json.getText(), true, quoting + 1, offset);
    }
  }

  private void object(JsonParser json, int quoting, int offset) throws IOException {
    int before = found.size();
    Map<String, String> fields = new HashMap<>();
    for (String name = json.nextFieldName(); name != null; name = json.nextFieldName()) {
      String key = fieldName(name);
      int beforeValue = found.size();
      if (json.nextToken().isScalarValue() && FIELDS.contains(key)) {
        fields.put(key, json.getText().strip().toLowerCase(Locale.ROOT));
      } else {
        value(json, quoting, offset);
      }
      if (key.isEmpty()
          && !name.isBlank()
          && json.hasToken(JsonToken.END_OBJECT)
          && found.size() == beforeValue + 1) {
        fields.putAll(found.get(beforeValue).fields());
      }
    }
    if (fields.containsKey("prev_hash") || (isAnchor(fields) && found.size() == before)) {
      // What looks like an anchor inside a record is the application's data.
      found.subList(before, found.size()).clear();
      found.add(new Candidate(offset, Map.copyOf(fields)));
    }
  }

  private static Reader readerFrom(String text, int offset) throws IOException {
    Reader reader = new StringReader(text);
    if (reader.skip(offset) != offset) {
      throw new IllegalStateException("the offset lies past the text");
    }
    return reader;
  }
}
