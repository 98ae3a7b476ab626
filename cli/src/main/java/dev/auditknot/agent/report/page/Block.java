package dev.auditknot.agent.report.page;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A part of a section. A {@code name} is a JSON field, and is promised for ever. A value is null, a
 * String, a number, a Boolean, an Instant, a Duration, a {@link Ref}, a {@link Tag}, a {@link
 * Trend}, or a List or Map of these.
 */
public sealed interface Block permits Block.Text, Block.Figures, Block.Chart, Table, Timeline {
  /** A paragraph. */
  record Text(String text) implements Block {}

  /** A value with its names for programs and for people. */
  record Fact(String name, String label, @Nullable Object value) {}

  /** Figures to take in at a glance. */
  record Figures(List<Fact> facts) implements Block {
    public Figures(Fact... facts) {
      this(List.of(facts));
    }
  }

  /** Bars over time. */
  record Chart(String name, String title, Trend trend) implements Block {}
}
