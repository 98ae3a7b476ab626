package dev.auditknot.trail.read;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Takes a line of a log out of what Docker, a CRI runtime or journald put around it. All text holds
 * one byte in each char. One thread gives it a log's lines in order.
 */
final class LogEnvelopes {
  /** Docker cuts lines into parts of this size, and journald into three times as much. */
  private static final int PART_BYTES = 16 * 1024;

  private static final int DOCKER_TIME_CHARS = 31;
  private static final Pattern DOCKER_TIME =
      Pattern.compile("\\d{4}-\\d\\d-\\d\\dT\\d\\d:\\d\\d:\\d\\d\\.\\d{9}Z ");
  private static final Pattern CRI =
      Pattern.compile("\\d{4}-\\d\\d-\\d\\dT\\S{8,32} (stdout|stderr) ([PF])\\S{0,16}(?: |$)");
  private static final JsonFactory JSON =
      JsonFactory.builder().disable(JsonFactory.Feature.CANONICALIZE_FIELD_NAMES).build();

  /** The prefix of the line before, if journald cut a record there. */
  private @Nullable String cutBehind;

  /**
   * What a process wrote.
   *
   * @param source tells apart the outputs whose parts may alternate
   * @param last whether the line ends here
   */
  record Part(String source, String text, boolean last) {}

  Part open(String line) {
    Matcher cri = CRI.matcher(line);
    if (cri.lookingAt()) {
      return new Part(cri.group(1), line.substring(cri.end()), cri.group(2).equals("F"));
    }
    if (!isWrapped(line)) {
      return plain(withoutInnerTimes(line));
    }
    Part part = json(line);
    // An edit that also spoils the envelope must still show as a damaged record.
    return part != null
        ? part
        : new Part("", line.endsWith("}") ? line.replace("\\\"", "\"") : line, true);
  }

  private static boolean isWrapped(String line) {
    return line.startsWith("{")
        && !line.startsWith(RecordScanner.OPENING_TEXT)
        && (line.contains("\"log\"") || line.contains("\"MESSAGE\""));
  }

  /** The text of journalctl has no mark for a cut, but the length tells. */
  private Part plain(String line) {
    int from = line.indexOf(RecordScanner.OPENING_TEXT);
    String prefix = from < 0 ? cutBehind : line.substring(0, from);
    if (prefix == null) {
      return new Part("", line, true);
    }
    // A later part has a prefix of the same length, though its time may differ.
    String part = line.substring(Math.min(prefix.length(), line.length()));
    boolean cut = !part.isEmpty() && part.length() % PART_BYTES == 0 && !endsRecord(part);
    cutBehind = cut ? prefix : null;
    return new Part("", from < 0 ? part : line, !cut);
  }

  private static boolean endsRecord(String text) {
    return text.endsWith("\"}") && text.indexOf(",\"prev_hash\":\"", text.length() - 200) >= 0;
  }

  /** {@code docker logs -t} puts a time before each part, also in the middle of a line. */
  private static String withoutInnerTimes(String line) {
    int from = line.length() > PART_BYTES ? line.indexOf(RecordScanner.OPENING_TEXT) : -1;
    if (from < DOCKER_TIME_CHARS || !isTimeAt(line, from - DOCKER_TIME_CHARS)) {
      return line;
    }
    StringBuilder text = new StringBuilder(line);
    for (int at = from + PART_BYTES; at < text.length() && isTimeAt(text, at); at += PART_BYTES) {
      text.delete(at, at + DOCKER_TIME_CHARS);
    }
    return text.toString();
  }

  private static boolean isTimeAt(CharSequence text, int at) {
    return DOCKER_TIME.matcher(text).region(at, text.length()).lookingAt();
  }

  /** Null unless the line is an entry of Docker's json-file driver, or of journalctl -o json. */
  private static @Nullable Part json(String line) {
    Map<String, String> fields = new HashMap<>();
    try (JsonParser json = JSON.createParser(line.getBytes(ISO_8859_1))) {
      json.nextToken();
      for (String name = json.nextFieldName(); name != null; name = json.nextFieldName()) {
        if (fields.put(name, bytesOfValue(json)) != null) {
          return null;
        }
      }
      if (json.nextToken() != null) {
        return null;
      }
    } catch (IOException e) {
      return null;
    }
    String log = fields.get("log");
    String text = log != null ? log : fields.get("MESSAGE");
    if (text == null) {
      return null;
    }
    boolean last =
        log != null
            ? log.endsWith("\n") || endsRecord(log)
            : !"line-max".equals(fields.get("_LINE_BREAK"))
                && !"true".equals(fields.get("CONTAINER_PARTIAL_MESSAGE"));
    String source =
        Stream.of("stream", "CONTAINER_ID", "_STREAM_ID", "PRIORITY")
            .map(name -> fields.getOrDefault(name, ""))
            .collect(Collectors.joining(" "));
    return new Part(source, text, last);
  }

  /** What is not UTF-8, journalctl writes as a list of bytes. */
  private static String bytesOfValue(JsonParser json) throws IOException {
    if (json.nextToken() == JsonToken.VALUE_STRING) {
      return new String(json.getText().getBytes(UTF_8), ISO_8859_1);
    }
    StringBuilder bytes = new StringBuilder();
    while (!json.hasToken(JsonToken.START_OBJECT)
        && json.getParsingContext().inArray()
        && json.nextToken() != JsonToken.END_ARRAY) {
      bytes.append((char) (json.getValueAsInt() & 0xff));
      json.skipChildren();
    }
    json.skipChildren();
    return bytes.toString();
  }
}
