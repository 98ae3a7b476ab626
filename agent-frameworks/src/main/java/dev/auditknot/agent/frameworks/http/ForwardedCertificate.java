package dev.auditknot.agent.frameworks.http;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Reads the last element of {@code X-Forwarded-Client-Cert}, in Envoy's text or JSON form. A client
 * may have written all that is before it, so that is not even parsed.
 */
final class ForwardedCertificate {
  private ForwardedCertificate() {}

  /** A SPIFFE certificate has an empty subject, and its name in a URI. */
  static @Nullable String subject(String header) {
    String subject = value(header, "Subject");
    String name = subject.isEmpty() ? value(header, "URI") : subject;
    return name.isEmpty() ? null : name;
  }

  private static String value(String header, String key) {
    if (header.startsWith("[") && header.endsWith("]")) {
      // No element holds an object, so the last brace outside a string opens the last one.
      return Json.value("{" + last(header, '{'), key);
    }
    return HeaderLists.value(last(header, ','), key);
  }

  private static String last(String header, char separator) {
    List<String> items = HeaderLists.lastFirst(header, separator);
    return items.isEmpty() ? "" : items.get(0);
  }

  /** A class of its own, so that the text form loads no parser. */
  private static final class Json {
    private static final JsonFactory FACTORY =
        JsonFactory.builder().disable(JsonFactory.Feature.CANONICALIZE_FIELD_NAMES).build();

    /** Of a list it is the last text, as for a repeated key of the text form; or empty. */
    static String value(String object, String key) {
      String value = "";
      try (JsonParser parser = FACTORY.createParser(object)) {
        parser.nextToken();
        boolean wanted = false;
        while (!parser.getParsingContext().inRoot()) {
          JsonToken token = parser.nextToken();
          if (token == JsonToken.FIELD_NAME) {
            wanted = key.equalsIgnoreCase(parser.currentName());
          } else if (wanted && token == JsonToken.VALUE_STRING) {
            value = parser.getText();
          }
        }
        return value;
      } catch (IOException malformed) {
        return "";
      }
    }
  }
}
