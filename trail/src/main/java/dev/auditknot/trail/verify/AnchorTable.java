package dev.auditknot.trail.verify;

import java.io.IOException;
import java.io.Reader;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;

/** Finds anchors in CSV: in three columns that a heading names, or as JSON in a cell. */
final class AnchorTable {
  private static final Pattern HEADING =
      Pattern.compile("(?im)^[^{\\r\\n]{0,8192}?[,;\\t\"'.]?prev[_ ]hash\"?\\s*+(?:[,;\\t]|$)");
  private static final Pattern QUOTED_JSON = Pattern.compile("(?i)\"\\{\\s*+\"\"\\w++\"\"");

  private AnchorTable() {}

  /** Judges by the beginning of a text. */
  static boolean isTable(String head) {
    return HEADING.matcher(firstRow(head)).lookingAt() || QUOTED_JSON.matcher(head).find();
  }

  static void read(Reader text, String head, AnchorParser.Sink sink) throws IOException {
    String row = firstRow(head).replaceAll("\"[^\"]*+\"", "");
    char delimiter =
        Stream.of(',', ';', '\t')
            .max(Comparator.comparingLong(each -> row.chars().filter(c -> c == each).count()))
            .orElseThrow();
    CSVFormat format =
        CSVFormat.RFC4180
            .builder()
            .setDelimiter(delimiter)
            .setIgnoreSurroundingSpaces(true)
            .setTrailingData(true)
            .get();
    try (CSVParser parser = format.parse(text)) {
      List<String> headings = List.of();
      for (CSVRecord cells : parser) {
        List<String> names = cells.stream().limit(1000).map(AnchorParser::fieldName).toList();
        if (names.containsAll(AnchorParser.FIELDS)) {
          headings = names;
        } else {
          row(cells, headings, parser.getCurrentLineNumber(), sink);
        }
      }
    } catch (UncheckedIOException e) {
      throw new IOException("it is CSV that cannot be read: " + e.getMessage(), e);
    }
  }

  private static void row(CSVRecord cells, List<String> headings, long line, AnchorParser.Sink sink)
      throws IOException {
    Map<String, String> fields = new HashMap<>();
    for (int i = 0; i < Math.min(cells.size(), headings.size()); i++) {
      String value = cells.get(i).strip().toLowerCase(Locale.ROOT);
      // Kibana writes a dash where a field is missing.
      if (AnchorParser.FIELDS.contains(headings.get(i)) && !value.isEmpty() && !value.equals("-")) {
        fields.put(headings.get(i), value);
      }
    }
    if (AnchorParser.isAnchor(fields)) {
      // What looks like an anchor in its other cells is the application's data.
      sink.accept(fields, line);
      return;
    }
    for (String cell : cells) {
      if (cell.contains("{")) {
        AnchorParser.read(new StringReader(cell), (found, lineInCell) -> sink.accept(found, line));
      }
    }
  }

  /** Excel may put a line {@code sep=;} first. */
  private static String firstRow(String head) {
    return head.lines().filter(line -> !line.startsWith("sep=")).findFirst().orElse("");
  }
}
