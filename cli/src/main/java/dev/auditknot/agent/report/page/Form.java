package dev.auditknot.agent.report.page;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.file.Path;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** What a report is written as. */
public enum Form {
  HTML,
  JSON;

  /** By the file's extension; null for any other. */
  public static @Nullable Form of(Path file) {
    String name = String.valueOf(file.getFileName()).toLowerCase(Locale.ROOT);
    if (name.endsWith(".html") || name.endsWith(".htm")) {
      return HTML;
    }
    return name.endsWith(".json") ? JSON : null;
  }

  /** Leaves the stream open. */
  public void write(Document document, OutputStream to) throws IOException {
    Writer out = new BufferedWriter(new OutputStreamWriter(to, UTF_8));
    if (this == HTML) {
      new HtmlPage(out).write(document);
    } else {
      new JsonPage(out).write(document);
    }
    out.flush();
  }
}
