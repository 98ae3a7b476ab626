package dev.auditknot.agent.report.page;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.auditknot.trail.format.Sha256;
import java.io.IOException;
import java.io.InputStream;
import java.io.Writer;
import java.util.Base64;
import java.util.List;

/** A report for people: one file that runs nothing and loads nothing. */
final class HtmlPage {
  private final Writer out;

  HtmlPage(Writer out) {
    this.out = out;
  }

  void write(Document document) throws IOException {
    Document.Verdict verdict = document.verdict();
    head((verdict.intact() ? "" : "BROKEN TRAIL: ") + document.title());
    out.write(Html.element("h1", document.title()));
    out.write("<p class=\"verdict" + (verdict.intact() ? "" : " broken") + "\">");
    out.write(Html.element("strong", verdict.headline()) + Html.text(verdict.text()) + "</p>\n");
    facts("about", document.about(), "", "");
    out.write("<nav>");
    for (Document.Section section : document.sections()) {
      out.write("<a href=\"#" + section.name() + "\">" + Html.text(section.title()) + "</a>");
    }
    out.write("</nav>\n");
    for (Document.Section section : document.sections()) {
      out.write("<section id=\"" + section.name() + "\">" + Html.element("h2", section.title()));
      for (Block block : section.blocks()) {
        block(block);
      }
      out.write("</section>\n");
    }
    out.write("</body></html>\n");
  }

  private void head(String title) throws IOException {
    String style;
    try (InputStream in = requireNonNull(HtmlPage.class.getResourceAsStream("report.css"))) {
      // On one line, so that the hash still fits after a mail program has changed the line ends.
      style = new String(in.readAllBytes(), UTF_8).replaceAll("\\s+", " ");
    }
    String hash = Base64.getEncoder().encodeToString(Sha256.of(style.getBytes(UTF_8)));
    out.write("<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\">\n");
    out.write("<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none';");
    out.write(" style-src 'sha256-" + hash + "'; base-uri 'none'; form-action 'none'\">\n");
    out.write("<meta name=\"viewport\" content=\"width=device-width\">\n");
    out.write(Html.element("title", title) + "<style>" + style + "</style></head><body>\n");
  }

  private void block(Block block) throws IOException {
    if (block instanceof Block.Text text) {
      out.write(Html.element("p", text.text()));
    } else if (block instanceof Block.Figures figures) {
      facts("figures", figures.facts(), "<div>", "</div>");
    } else if (block instanceof Block.Chart chart) {
      String title = chart.title() + ", per " + Times.step(chart.trend().step());
      out.write(Html.element("h3", title));
      out.write(chart.trend().max() == 0 ? Html.note("None.") : Charts.bars(title, chart.trend()));
    } else if (block instanceof Timeline timeline) {
      out.write(Charts.timeline(timeline));
    } else if (block instanceof Table table) {
      new HtmlTable(out, table).write();
    }
  }

  private void facts(String style, List<Block.Fact> facts, String before, String after)
      throws IOException {
    out.write("<dl class=\"" + style + "\">");
    for (Block.Fact fact : facts) {
      if (fact.value() != null) {
        out.write(before + Html.element("dt", fact.label()));
        out.write("<dd>" + Html.value(fact.value()) + "</dd>" + after);
      }
    }
    out.write("</dl>\n");
  }
}
