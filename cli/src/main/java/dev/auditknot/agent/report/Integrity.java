package dev.auditknot.agent.report;

import dev.auditknot.agent.report.page.Block;
import dev.auditknot.agent.report.page.Block.Fact;
import dev.auditknot.agent.report.page.Document;
import dev.auditknot.agent.report.page.Ref;
import dev.auditknot.agent.report.page.Table;
import dev.auditknot.agent.report.page.Tag;
import dev.auditknot.trail.verify.Break;
import dev.auditknot.trail.verify.Note;
import dev.auditknot.trail.verify.StreamReport;
import dev.auditknot.trail.verify.Timestamp;
import dev.auditknot.trail.verify.TrailReport;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What verifying proved and did not prove, of the whole trail whatever the period. */
record Integrity(TrailReport trail, Request request) {

  Document.Verdict verdict() {
    List<StreamReport> streams = trail.streams();
    String all = Note.count(streams.size(), "stream");
    if (!trail.intact()) {
      return new Document.Verdict(
          false,
          "The trail is broken",
          "Verification failed for "
              + count(stream -> stream.broken() != null)
              + " of "
              + all
              + ". Records after a break are not in this report. Those before it may be changed or made up, and so may every figure that rests on them. Integrity says where and why.");
    }
    boolean whole =
        Stream.of(
                Note.Kind.ENCRYPTED,
                Note.Kind.NOT_READ,
                Note.Kind.EXPORT,
                Note.Kind.NO_KEY,
                Note.Kind.BEGINNING_GONE,
                Note.Kind.SKIPPED_RECORDS)
            .noneMatch(trail::hasNote);
    long anchored = count(stream -> stream.anchoredThroughSeq() > 0);
    long dated = count(stream -> !stream.timestamps().isEmpty());
    String anchors =
        anchored == 0
            ? "No anchor pins it, so a cut-off end or a removed stream would not show."
            : "Anchors pin " + anchored + " of " + all + ", each up to its newest anchor.";
    return new Document.Verdict(
        true,
        whole ? "No break was found in the trail" : "Only a part of the trail could be checked",
        (whole
                ? ""
                : "Some records were not read or not verified, so this report may be incomplete. ")
            + "Verification read "
            + Note.count(streams.stream().mapToLong(StreamReport::records).sum(), "record")
            + " in "
            + all
            + ". "
            + unsigned()
            + (trail.erasedRecords() == 0
                ? ""
                : "Erased with the erasure key: "
                    + Note.count(trail.erasedRecords(), "record")
                    + ". They count here with their time, action and outcome; whom they named is gone. ")
            + anchors
            + (dated == 0 ? "" : " Timestamps date records in " + dated + " of " + all + ".")
            + " Integrity lists what is not proven.");
  }

  /** Tells of a record whether a signature or an anchor covers it. */
  Function<Ref, Tag> proofs() {
    Map<String, StreamReport> streams = new HashMap<>();
    trail.streams().forEach(stream -> streams.put(stream.stream(), stream));
    return record ->
        streams.containsKey(record.stream()) && streams.get(record.stream()).isProven(record.seq())
            ? new Tag("signed", "signed")
            : new Tag("unsigned", "NOT signed");
  }

  private String unsigned() {
    long records =
        trail.streams().stream()
            .filter(stream -> !stream.hasNote(Note.Kind.EXCERPT))
            .mapToLong(
                stream ->
                    stream.lastSeq() - Math.max(stream.provenThroughSeq(), stream.firstSeq() - 1))
            .sum();
    return records == 0
        ? ""
        : "No signature covers "
            + Note.count(records, "record")
            + " at the end of a stream; anyone who can write the files could have made them. ";
  }

  /** A stream of a service that is not shown still counts, but is not named. */
  Document.Section section(Predicate<String> shown) {
    List<List<@Nullable Object>> streams = new ArrayList<>();
    List<List<@Nullable Object>> breaks = new ArrayList<>();
    List<List<@Nullable Object>> unproven = new ArrayList<>();
    for (StreamReport stream : trail.streams()) {
      Tag id = idOf(stream);
      Break broken = stream.broken();
      if (broken != null) {
        breaks.add(cells(id, broken));
      }
      if (shown.test(stream.service()) || broken != null) {
        streams.add(cells(stream, shown.test(stream.service()) ? stream.service() : null));
        stream.notes().forEach(note -> unproven.add(cells(id, note)));
      }
    }
    trail.notes().forEach(note -> unproven.add(cells(null, note)));
    List<Block> blocks = new ArrayList<>();
    blocks.add(
        new Block.Text(
            "A stream is one chain of hashed and signed records. Each is verified whole, whatever the period. A record is cited as stream:seq, with the first eight digits of the stream's id. An anchor is a record that was kept elsewhere; it pins all records before it."));
    blocks.add(
        new Block.Figures(
            new Fact("streams_verified", "Streams", (long) trail.streams().size()),
            new Fact(
                "streams_anchored",
                "Pinned by an anchor",
                count(stream -> stream.anchoredThroughSeq() > 0)),
            new Fact("erased_records", "Erased records", trail.erasedRecords()),
            new Fact("identity_checked", "Identity key checked", request.identity()),
            new Fact(
                "other_streams",
                "Unbroken streams not listed",
                streams.size() == trail.streams().size()
                    ? null
                    : (long) trail.streams().size() - streams.size())));
    blocks.add(
        Table.of(
            "breaks",
            "Breaks",
            "stream:Stream|kind:Check|file:File|line:Line|seq:Seq|reason:Reason",
            breaks));
    blocks.add(
        Table.of(
            "streams",
            "Streams",
            "stream:Stream|service:Service|status:Status|first_seq:From seq|last_seq:To seq|signed_through_seq:Signed through|anchored_through_seq:Anchored through",
            streams));
    timestamps(shown).ifPresent(blocks::add);
    blocks.add(
        Table.of("not_proven", "What is not proven", "stream:Stream|kind:|text:Finding", unproven));
    return new Document.Section("integrity", "Integrity", blocks);
  }

  /** Of each stream the last timestamp of each day, so that a year stays readable. */
  private Optional<Block> timestamps(Predicate<String> shown) {
    List<List<@Nullable Object>> rows = new ArrayList<>();
    for (StreamReport stream : trail.streams()) {
      List<Timestamp> all = shown.test(stream.service()) ? stream.timestamps() : List.of();
      for (int i = 0, from = 0; i < all.size(); i++) {
        Timestamp last = all.get(i);
        if (i == all.size() - 1 || !joins(last, all.get(i + 1))) {
          rows.add(
              Table.row(
                  idOf(stream),
                  all.get(from).firstSeq(),
                  last.lastSeq(),
                  last.time(),
                  last.authority()));
          from = i + 1;
        }
      }
    }
    return rows.isEmpty()
        ? Optional.empty()
        : Optional.of(
            Table.of(
                "timestamps",
                "Timestamps by an independent authority, the last of each day",
                "stream:Stream|first_seq:From seq|last_seq:To seq|existed_by:Existed by|authority:Authority",
                rows));
  }

  private static boolean joins(Timestamp earlier, Timestamp later) {
    return earlier.lastSeq() + 1 == later.firstSeq()
        && earlier
            .time()
            .truncatedTo(ChronoUnit.DAYS)
            .equals(later.time().truncatedTo(ChronoUnit.DAYS));
  }

  private static Tag idOf(StreamReport stream) {
    return new Tag(stream.stream(), Ref.abbreviate(stream.stream()));
  }

  private long count(Predicate<StreamReport> which) {
    return trail.streams().stream().filter(which).count();
  }

  private static List<@Nullable Object> cells(StreamReport stream, @Nullable String service) {
    return Table.row(
        stream.stream(),
        service,
        name(stream.status()),
        stream.firstSeq(),
        stream.lastSeq(),
        stream.signedThroughSeq(),
        stream.anchoredThroughSeq());
  }

  private static List<@Nullable Object> cells(Tag id, Break broken) {
    return Table.row(
        id,
        name(broken.kind()),
        String.valueOf(broken.file().getFileName()),
        broken.line() == 0 ? null : broken.line(),
        broken.seq() == 0 ? null : broken.seq(),
        broken.reason());
  }

  private static List<@Nullable Object> cells(@Nullable Tag id, Note note) {
    return Table.row(id, new Tag(name(note.kind()), ""), note.text());
  }

  private static String name(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT);
  }
}
