package dev.auditknot.agent.cli.output;

import static java.util.Objects.requireNonNull;

import dev.auditknot.agent.cli.console.CommandException;
import dev.auditknot.agent.cli.console.Terminal;
import dev.auditknot.trail.export.Csv;
import dev.auditknot.trail.format.JsonBuffer;
import dev.auditknot.trail.query.TrailRecord;
import dev.auditknot.trail.verify.Note;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Counts records by the text of one field. */
public final class CountBy {
  private static final int ENTRY_BYTES = 120;

  private final String field;
  private final Map<@Nullable String, long[]> counts = new HashMap<>();
  private long roomBytes = Runtime.getRuntime().maxMemory() / 2;

  public CountBy(String field) {
    this.field = field;
  }

  /** Always returns true, which asks the query for the next record. */
  public boolean add(TrailRecord record) {
    String value = record.text(field);
    long[] count = counts.get(value);
    if (count != null) {
      count[0]++;
      return true;
    }
    counts.put(value, new long[] {1});
    roomBytes -= ENTRY_BYTES + (value == null ? 0 : 2L * value.length());
    if (roomBytes < 0) {
      throw new CommandException(
          field
              + " has more values than fit in memory ("
              + Note.count(counts.size(), "value")
              + " so far); narrow the query, or give java more with -Xmx");
    }
    return true;
  }

  /** The most frequent first. */
  public void print(OutputFormat format, long limit, ResultLines lines) {
    Stream<@Nullable String> values =
        counts.keySet().stream()
            .sorted(
                Comparator.<@Nullable String>comparingLong(value -> -count(value))
                    .thenComparing(Comparator.nullsLast(Comparator.<String>naturalOrder())))
            .limit(limit);
    if (format == OutputFormat.TABLE) {
      Table table = new Table(List.of("COUNT", field), Terminal.columns(), lines::text);
      values.forEach(
          value -> table.add(List.of("" + count(value), value == null ? "(none)" : value)));
      table.flush();
    } else if (format == OutputFormat.CSV) {
      lines.csvHeadings(List.of(field, "count"));
      values.forEach(
          value -> lines.csv(Csv.row(List.of(value == null ? "" : value, "" + count(value)))));
    } else {
      values.forEach(value -> lines.json(json(value)));
    }
  }

  private byte[] json(@Nullable String value) {
    JsonBuffer json = new JsonBuffer(64).ascii("{\"value\":").value(value);
    return json.ascii(",\"count\":").number(count(value)).ascii('}').toByteArray();
  }

  private long count(@Nullable String value) {
    return requireNonNull(counts.get(value))[0];
  }
}
