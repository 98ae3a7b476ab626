package dev.auditknot.agent.report.page;

import java.io.IOException;
import java.io.Writer;
import java.time.Duration;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Writes a table row by row, and says so if it is cut. */
record HtmlTable(Writer out, Table table) {
  void write() throws IOException {
    out.write(Html.element("h3", table.title()));
    int width = table.width();
    long shown = 0;
    Iterator<List<@Nullable Object>> rows = table.rows().iterator();
    while (shown < table.pageRows() && rows.hasNext()) {
      List<@Nullable Object> row = rows.next();
      if (shown++ == 0) {
        head(row.subList(0, width));
      }
      row(row, width);
    }
    out.write(shown == 0 ? Html.note("None in the records that were read.") : "</table>\n");
    if (shown < table.total() || !table.exact()) {
      String total = (table.exact() ? "" : "at least ") + Html.value(table.total());
      String more = rows.hasNext() ? " The JSON form of this report has more." : "";
      out.write(
          Html.note(
              "This list is cut: it shows " + Html.value(shown) + " of " + total + "." + more));
    }
  }

  /** A heading is aligned like the first value under it. */
  private void head(List<@Nullable Object> first) throws IOException {
    out.write("<table><thead><tr>");
    for (int i = 0; i < first.size(); i++) {
      cell("th", first.get(i), Html.text(table.columnLabel(i)));
    }
    out.write("</tr></thead>\n");
  }

  private void row(List<@Nullable Object> row, int width) throws IOException {
    boolean folded = width < row.size();
    out.write(folded ? "<tbody class=\"folded\"><tr>" : "<tr>");
    for (Object value : row.subList(0, width)) {
      cell("td", value, Html.value(value));
    }
    out.write("</tr>\n");
    if (folded) {
      out.write("<tr class=\"beneath\"><td colspan=\"" + width + "\">");
      for (int i = width; i < row.size(); i++) {
        String html = Html.value(row.get(i));
        if (!html.isEmpty()) {
          out.write(
              "<div>"
                  + Html.element("i", table.columnLabel(i).substring(1))
                  + ": "
                  + html
                  + "</div>");
        }
      }
      out.write("</td></tr></tbody>\n");
    }
  }

  private void cell(String tag, @Nullable Object value, String html) throws IOException {
    boolean number = value instanceof Number || value instanceof Duration;
    out.write("<" + tag + (number ? " class=\"number\">" : ">") + html + "</" + tag + ">");
  }
}
