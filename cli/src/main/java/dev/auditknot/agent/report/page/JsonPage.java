package dev.auditknot.agent.report.page;

import dev.auditknot.trail.format.JsonBuffer;
import dev.auditknot.trail.format.Timestamps;
import dev.auditknot.trail.write.Details;
import java.io.IOException;
import java.io.Writer;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A report for programs: one object, with a row on each line. */
final class JsonPage {
  private final Writer out;

  JsonPage(Writer out) {
    this.out = out;
  }

  void write(Document document) throws IOException {
    out.write("{\"report\":" + json(document.kind()));
    member("intact", document.verdict().intact());
    member("verdict", document.verdict().headline() + ". " + document.verdict().text());
    facts(document.about());
    for (Document.Section section : document.sections()) {
      List<String> notes = new ArrayList<>();
      out.write(",\n" + json(section.name()) + ":{\"title\":" + json(section.title()));
      for (Block block : section.blocks()) {
        if (block instanceof Block.Text text) {
          notes.add(text.text());
        } else if (block instanceof Block.Figures figures) {
          facts(figures.facts());
        } else if (block instanceof Block.Chart chart) {
          member(chart.name(), chart.trend());
        } else if (block instanceof Table table) {
          table(table);
        }
      }
      member("notes", notes);
      out.write('}');
    }
    out.write("}\n");
  }

  private void facts(List<Block.Fact> facts) throws IOException {
    for (Block.Fact fact : facts) {
      member(fact.name(), fact.value());
    }
  }

  private void table(Table table) throws IOException {
    out.write(",\n" + json(table.name()) + ":{\"rows\":[");
    long written = 0;
    for (List<@Nullable Object> row : table.rows()) {
      Map<String, Object> fields = new LinkedHashMap<>();
      for (int i = 0; i < row.size(); i++) {
        Object cell = row.get(i);
        if (cell != null) {
          fields.put(table.columnName(i), cell);
        }
      }
      out.write((written++ == 0 ? "\n" : ",\n") + json(fields));
    }
    out.write("],\"total\":" + table.total() + ",\"total_exact\":" + table.exact());
    out.write(",\"cut\":" + (written < table.total() || !table.exact()) + "}");
  }

  private void member(String name, @Nullable Object value) throws IOException {
    if (value != null) {
      out.write(",\n" + json(name) + ":" + json(value));
    }
  }

  private static String json(Object value) {
    return new JsonBuffer(64).value(plain(value)).toString();
  }

  private static @Nullable Object plain(@Nullable Object value) {
    if (value instanceof Instant time) {
      return Timestamps.format(time.toEpochMilli());
    } else if (value instanceof Duration duration) {
      return duration.toMillis();
    } else if (value instanceof Tag tag) {
      return tag.name();
    } else if (value instanceof Ref ref) {
      return Details.of("stream", ref.stream(), "seq", ref.seq());
    } else if (value instanceof Trend trend) {
      return plain(
          Details.of("from", trend.from(), "step_ms", trend.step(), "counts", trend.counts()));
    } else if (value instanceof List<?> list) {
      List<@Nullable Object> elements = new ArrayList<>();
      list.forEach(element -> elements.add(plain(element)));
      return elements;
    } else if (value instanceof Map<?, ?> map) {
      Map<Object, @Nullable Object> members = new LinkedHashMap<>();
      map.forEach((name, member) -> members.put(name, plain(member)));
      return members;
    }
    return value;
  }
}
