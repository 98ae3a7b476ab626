package dev.auditknot.agent.report.page;

import java.util.List;

/**
 * A whole report. Every text in it may come from a hostile trail.
 *
 * @param about what was asked, of which trail, and when
 */
public record Document(
    String kind, String title, List<Block.Fact> about, Verdict verdict, List<Section> sections) {

  /** What the reader must know before anything else. */
  public record Verdict(boolean intact, String headline, String text) {}

  /** In JSON, an object under {@code name}. */
  public record Section(String name, String title, List<Block> blocks) {
    public Section(String name, String title, Block... blocks) {
      this(name, title, List.of(blocks));
    }
  }
}
