package dev.auditknot.trail.erase;

import static java.util.Objects.requireNonNull;

import dev.auditknot.trail.verify.StreamReport;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** What a run leaves, each with the reason and the way to remove it. */
final class Remains {
  private final Set<String> texts = new LinkedHashSet<>();

  List<String> all() {
    return List.copyOf(texts);
  }

  void add(String text) {
    texts.add(text);
  }

  void broken(StreamReport stream) {
    add(
        "stream "
            + stream.stream()
            + " is broken ("
            + requireNonNull(stream.broken()).reason()
            + "), and is left as evidence. Restore it and run this again, or delete it");
  }

  void passedOver(String stream, Survey.Found found) {
    add(
        stream,
        found.mentions,
        "with an identifier inside a longer text or in another letter case, or not in the receipt. Erase such records with --key and --mentions, or --record");
    add(
        stream,
        found.unerasable,
        "of the agent's own with an identifier. The chain needs those, so they go only when their segment is pruned");
    add(
        stream,
        found.atOdds,
        "erased before for someone else, with an id that the receipt drops. Erase the person here with --key and --subject");
  }

  private void add(String stream, SeqSet seqs, String why) {
    if (seqs.size() > 0) {
      add(seqs.describe(stream, 0) + " " + why);
    }
  }
}
