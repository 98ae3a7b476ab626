package dev.auditknot.agent.forward.receiver;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.StringWriter;

/**
 * A record as an index can take it. An index fixes a field's type at its first use and limits the
 * number of fields, so {@code detail} becomes one list of {@code name=value} texts.
 */
final class ElasticDocument {
  private static final String TIMESTAMP = "@timestamp";

  private ElasticDocument() {}

  /** Also adds the field that a data stream requires, unless the format has it. */
  static byte[] of(byte[] record, String timestamp) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream(record.length + 64);
    try (JsonParser in = Json.FACTORY.createParser(record);
        JsonGenerator out = Json.FACTORY.createGenerator(bytes)) {
      boolean dated = false;
      for (JsonToken token = in.nextToken(); token != null; token = in.nextToken()) {
        dated |= TIMESTAMP.equals(in.currentName());
        if (token == JsonToken.START_OBJECT && "detail".equals(in.currentName())) {
          writeDetail(in, out);
          continue;
        }
        if (!dated && in.getParsingContext().inRoot()) {
          out.writeStringField(TIMESTAMP, timestamp);
        }
        out.copyCurrentEventExact(in);
      }
    }
    return bytes.toByteArray();
  }

  private static void writeDetail(JsonParser in, JsonGenerator out) throws IOException {
    out.writeStartArray();
    for (String name = in.nextFieldName(); name != null; name = in.nextFieldName()) {
      out.writeString(name + "=" + (in.nextToken().isScalarValue() ? in.getText() : nested(in)));
    }
    out.writeEndArray();
  }

  private static String nested(JsonParser in) throws IOException {
    StringWriter text = new StringWriter();
    try (JsonGenerator out = Json.FACTORY.createGenerator(text)) {
      out.copyCurrentStructure(in);
    }
    return text.toString();
  }
}
