package dev.auditknot.trail.erase;

import dev.auditknot.trail.query.TrailRecord;
import dev.auditknot.trail.read.Match;
import dev.auditknot.trail.read.RecordHead;
import dev.auditknot.trail.read.RecordParser;
import dev.auditknot.trail.read.RecordScanner;
import dev.auditknot.trail.read.Tap;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;

/** Finds what there is to erase, while the trail is verified. Nothing is changed meanwhile. */
final class Survey implements Tap {
  private final Choice choice;
  private final Subject subject;
  private final Consumer<TrailRecord> listener;

  // Guarded by this, as several streams are read at once.
  private final Map<String, Found> streams = new TreeMap<>();
  private final Map<String, String> placesMet = new HashMap<>();
  private long erasedBefore;

  /** What one stream has. */
  static final class Found {
    final SeqSet taken = new SeqSet();

    /** These hold an identifier inside a longer text. */
    final SeqSet mentions = new SeqSet();

    /** These hold one, or were asked for, and are never erased. */
    final SeqSet unerasable = new SeqSet();

    /** These were erased for someone else, and keep what the receipt drops. */
    final SeqSet atOdds = new SeqSet();
  }

  Survey(Choice choice, Subject subject, Consumer<TrailRecord> listener) {
    this.choice = choice;
    this.subject = subject;
    this.listener = listener;
  }

  @Override
  public boolean matches(RecordScanner record) {
    return choice.mayTake(record) || (choice instanceof Receipt && subject.mayBeIn(record));
  }

  @Override
  public synchronized void accept(Match match) throws IOException {
    RecordHead head = RecordParser.parse(match.line());
    TrailRecord record = TrailRecord.parse(match.line());
    boolean placed = meetPlace(head);
    if (choice.takes(head)) {
      of(head.stream()).taken.add(head.seq());
      listener.accept(record);
    } else if (!head.isErasable() && (placed || subject.isMentionedIn(record))) {
      of(head.stream()).unerasable.add(head.seq());
    } else if (choice instanceof Receipt receipt && receipt.isAtOddsWith(head)) {
      of(head.stream()).atOdds.add(head.seq());
    } else if (subject.isMentionedIn(record)
        || (!record.isSystem() && subject.roles(record).any())) {
      of(head.stream()).mentions.add(head.seq());
    } else if (placed || (choice instanceof Receipt receipt && receipt.has(head))) {
      erasedBefore++;
    }
  }

  synchronized Found of(String stream) {
    return streams.computeIfAbsent(stream, id -> new Found());
  }

  /** How many of the records that were asked for by place or receipt are erased already. */
  synchronized long erasedBefore() {
    return erasedBefore;
  }

  /** Throws unless each place that was asked for is one record, of a kind that can be erased. */
  synchronized void requirePlaces() throws IOException {
    for (Map.Entry<String, Set<Long>> stream : choice.places().entrySet()) {
      for (long seq : stream.getValue()) {
        String place = stream.getKey() + ":" + seq;
        String objection =
            placesMet.getOrDefault(
                place, "is not in the trail; query shows each record's stream and seq");
        if (!objection.isEmpty()) {
          throw new IOException("record " + place + " " + objection);
        }
      }
    }
  }

  private boolean meetPlace(RecordHead record) {
    boolean met = false;
    for (Map.Entry<String, Set<Long>> stream : choice.places().entrySet()) {
      if (record.stream().startsWith(stream.getKey()) && stream.getValue().contains(record.seq())) {
        met = true;
        placesMet.merge(
            stream.getKey() + ":" + record.seq(),
            record.isErasable()
                ? ""
                : "is " + record.action() + ", one of the agent's own, which are never erased",
            (one, other) -> "is in several streams; give more digits of the stream's id");
      }
    }
    return met;
  }
}
