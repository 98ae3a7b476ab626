package dev.auditknot.trail.export;

import dev.auditknot.trail.format.Controls;
import dev.auditknot.trail.query.TrailRecord;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Records as rows of RFC 4180, in which a spreadsheet finds no formula. */
public final class Csv {
  /** The fields that {@link #of} gives, in order. New ones go last, so that no column moves. */
  public static final List<String> COLUMNS =
      List.of(
          ("ts service action outcome actor.type actor.id actor.label actor.auth actor.session"
                  + " actor.scopes tenant resource.type resource.id detail error.kind error.type"
                  + " error.message error.retryable duration_us source pending_seq transaction"
                  + " http.method http.route http.status remote_addr client_cert_subject"
                  + " correlation_id trace_id span_id truncated stream seq event_id prev_hash"
                  + " actor.impersonator.type actor.impersonator.id answered_by changes"
                  + " rpc.method rpc.status stomp.method stomp.route erased.at erased.reason")
              .split(" ", -1));

  /** Where the list separator is a semicolon, a spreadsheet begins a cell after each, too. */
  private static final Pattern FORMULA =
      Pattern.compile("(^|;)(?=[\\p{Z}\\ufeff\"]*+[-=+@\\uff1d\\uff0b\\uff0d\\uff20])");

  private static final Pattern NUMBER = Pattern.compile("-\\d+(\\.\\d+)?");

  private Csv() {}

  /** The record's row, with no line end. */
  public static String of(TrailRecord record) {
    RecordFields fields = new RecordFields(record);
    return row(
        COLUMNS.stream().map(field -> Objects.requireNonNullElse(fields.text(field), "")).toList());
  }

  /** Controls are spelt as escapes, and an apostrophe goes before what could be a formula. */
  public static String row(List<String> cells) {
    return cells.stream().map(Csv::cell).collect(Collectors.joining(","));
  }

  private static String cell(String text) {
    if (text.isEmpty() || (text.charAt(0) == '-' && NUMBER.matcher(text).matches())) {
      return text;
    }
    String shown = Controls.visible(text);
    boolean quoted = shown.contains(",") || shown.contains("\"") || shown.contains(";");
    if (quoted || !Character.isLetterOrDigit(shown.charAt(0))) {
      shown = FORMULA.matcher(shown).replaceAll("$1'");
    }
    return quoted ? '"' + shown.replace("\"", "\"\"") + '"' : shown;
  }
}
