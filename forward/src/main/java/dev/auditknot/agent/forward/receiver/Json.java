package dev.auditknot.agent.forward.receiver;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;

/** Picks values out of a record or an answer. */
final class Json {
  static final JsonFactory FACTORY =
      JsonFactory.builder().disable(JsonFactory.Feature.INTERN_FIELD_NAMES).build();

  private Json() {}

  /** The text of each scalar in the outermost object; empty if this is no JSON object. */
  static Map<String, String> scalars(byte[] json) throws IOException {
    return read(json, false);
  }

  /** The text of each scalar by its JSON pointer, such as {@code /items/0/status}; or empty. */
  static Map<String, String> byPointer(byte[] json) throws IOException {
    return read(json, true);
  }

  private static Map<String, String> read(byte[] json, boolean deep) throws IOException {
    Map<String, String> values = new HashMap<>();
    try (JsonParser parser = FACTORY.createParser(json)) {
      if (parser.nextToken() != JsonToken.START_OBJECT) {
        return values;
      }
      for (JsonToken token = parser.nextToken();
          !parser.getParsingContext().inRoot();
          token = parser.nextToken()) {
        if (token.isScalarValue()) {
          values.put(
              deep ? parser.getParsingContext().pathAsPointer().toString() : parser.currentName(),
              parser.getText());
        } else if (!deep) {
          parser.skipChildren();
        }
      }
      return values;
    } catch (JsonProcessingException e) {
      return Map.of();
    }
  }
}
