package dev.auditknot.trail.read.parallel;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.async.ByteArrayFeeder;
import dev.auditknot.trail.read.LineBlock;
import java.io.IOException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A line of captured output that holds something like a record, and no record.
 *
 * @param line counts from the block's start
 * @param margin as {@link Run} has it
 * @param stream empty unless the line still shows it; so is {@code prevHash}
 * @param torn whether it is the beginning of a record, as a killed process leaves it
 */
public record Damaged(
    int line, int margin, String stream, String prevHash, boolean torn, String reason) {
  private static final Pattern STREAM = Pattern.compile("\"stream\" ?: ?\"([0-9a-f]{32})\"");
  private static final Pattern PREV_HASH = Pattern.compile("\"prev_hash\" ?: ?\"([0-9a-f]{64})\"");
  private static final Pattern MARK = Pattern.compile("\\{ ?\"audit\" ?: ?true");
  private static final JsonFactory JSON =
      JsonFactory.builder().disable(JsonFactory.Feature.CANONICALIZE_FIELD_NAMES).build();

  /** Null for other output. No one edit removes both a record's opening and its end. */
  static @Nullable Damaged of(LineBlock block, String reason) {
    String text = new String(block.bytes(), block.start(), block.length(), ISO_8859_1);
    if (!text.contains("\"audit\"") && !text.contains("\"prev_hash\"")) {
      return null;
    }
    Matcher mark = MARK.matcher(text);
    boolean marked = mark.find();
    String prevHash = first(PREV_HASH, text);
    if (!marked && (prevHash.isEmpty() || !text.contains(",\"event_id\":\""))) {
      return null;
    }
    int from = marked ? mark.start() : Math.max(0, text.indexOf('{'));
    return new Damaged(
        block.lineNumber(),
        RunBuilder.margin(block, block.start() + from),
        first(STREAM, text),
        prevHash,
        marked && (prevHash.isEmpty() || !text.endsWith("}")) && endsEarly(text.substring(from)),
        reason);
  }

  private static String first(Pattern pattern, String text) {
    Matcher found = pattern.matcher(text);
    return found.find() ? found.group(1) : "";
  }

  /** Whether it is JSON as far as it goes, and unfinished. */
  private static boolean endsEarly(String text) {
    try (JsonParser json = JSON.createNonBlockingByteArrayParser()) {
      byte[] bytes = text.getBytes(ISO_8859_1);
      ((ByteArrayFeeder) json.getNonBlockingInputFeeder()).feedInput(bytes, 0, bytes.length);
      while (json.nextToken() != JsonToken.NOT_AVAILABLE) {
        if (json.getParsingContext().inRoot()) {
          return false;
        }
      }
      return true;
    } catch (IOException e) {
      return false;
    }
  }
}
