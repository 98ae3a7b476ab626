package dev.auditknot.agent.capture;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import dev.auditknot.agent.event.CallEvent;
import dev.auditknot.trail.format.JsonBuffer;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Reads an event back from its own bytes, so that a user's test sees just what a trail would hold.
 */
final class EventDecoder {
  private static final JsonFactory JSON = new JsonFactory();

  private EventDecoder() {}

  /** The fields by their dotted names, such as {@code actor.id}, in the record's order. */
  static Map<String, ?> fieldsOf(CallEvent event) {
    JsonBuffer json = new JsonBuffer(512).ascii('{');
    event.writeFields(json);
    json.ascii('}');
    try (JsonParser parser = JSON.createParser(json.toString())) {
      Map<String, @Nullable Object> fields = new LinkedHashMap<>();
      parser.nextToken();
      readObject(parser, "", fields);
      return fields;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static void readObject(
      JsonParser parser, String prefix, Map<String, @Nullable Object> into) throws IOException {
    while (parser.nextToken() == JsonToken.FIELD_NAME) {
      String name = prefix + parser.currentName();
      if (parser.nextToken() == JsonToken.START_OBJECT) {
        readObject(parser, name + ".", into);
      } else if (name.equals("changes")) {
        readChanges(parser, into);
      } else {
        into.put(name, readValue(parser));
      }
    }
  }

  /** Each begins with its field's name, and gives keys like {@code changes.city.old}. */
  private static void readChanges(JsonParser parser, Map<String, @Nullable Object> into)
      throws IOException {
    List<String> fields = new ArrayList<>();
    into.put("changes", Collections.unmodifiableList(fields));
    while (parser.nextToken() == JsonToken.START_OBJECT) {
      parser.nextToken();
      String field = parser.nextTextValue();
      fields.add(field);
      readObject(parser, "changes." + field + ".", into);
    }
  }

  private static @Nullable Object readValue(JsonParser parser) throws IOException {
    return switch (parser.currentToken()) {
      case VALUE_NULL -> null;
      case VALUE_TRUE, VALUE_FALSE -> parser.getBooleanValue();
      case VALUE_NUMBER_INT ->
          parser.getNumberType() == JsonParser.NumberType.BIG_INTEGER
              ? parser.getDecimalValue()
              : (Object) parser.getLongValue();
      case VALUE_NUMBER_FLOAT -> parser.getDecimalValue();
      case START_ARRAY -> readList(parser);
      default -> parser.getText();
    };
  }

  private static List<@Nullable Object> readList(JsonParser parser) throws IOException {
    List<@Nullable Object> elements = new ArrayList<>();
    while (parser.nextToken() != JsonToken.END_ARRAY) {
      elements.add(readValue(parser));
    }
    return Collections.unmodifiableList(elements);
  }
}
