package dev.auditknot.trail.query;

import dev.auditknot.trail.format.Timestamps;
import dev.auditknot.trail.proof.ExportWriter;
import dev.auditknot.trail.proof.Layout;
import dev.auditknot.trail.proof.Manifest;
import dev.auditknot.trail.proof.Pages;
import dev.auditknot.trail.verify.Note;
import dev.auditknot.trail.verify.Reading;
import dev.auditknot.trail.verify.SeqRange;
import dev.auditknot.trail.verify.StreamReport;
import dev.auditknot.trail.verify.TrailReport;
import dev.auditknot.trail.verify.VerifyOptions;
import java.io.ByteArrayInputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Records that were read and verified, and can now be written as a zip file that proves them. They
 * wait in an encrypted temporary file until this is closed. One thread at a time uses it.
 *
 * <p>{@link Trail#at} reads such a file; {@link StreamReport#isProven} then tells each record's
 * state.
 */
public final class Export implements Closeable {
  private final ScratchFile scratch;
  private final TrailReport report;
  private final Manifest manifest;
  private final List<Excerpt> excerpts;
  private final List<WholeSegments> wholes;
  private byte @Nullable [] html;

  private Export(
      ScratchFile scratch,
      TrailReport report,
      Manifest manifest,
      List<Excerpt> excerpts,
      List<WholeSegments> wholes) {
    this.scratch = scratch;
    this.report = report;
    this.manifest = manifest;
    this.excerpts = excerpts;
    this.wholes = wholes;
  }

  static Export ofRecords(Path path, VerifyOptions options, Filter filter, String selection)
      throws IOException {
    ScratchFile scratch = new ScratchFile();
    try (ExportTap<Excerpt> tap =
            new ExportTap<>(
                stream -> new Excerpt(stream, filter, scratch),
                filter.hasTimes() ? filter::mayMatch : null);
        Reading reading = new Reading(path, options, tap)) {
      TrailReport report = reading.read();
      List<Excerpt> parts = tap.parts();
      long unproven = parts.stream().mapToLong(part -> part.unprovenRecords).sum();
      return new Export(
          scratch,
          report,
          new Manifest(false, now(), selection, count(parts), unproven, null, null),
          parts,
          List.of());
    } catch (IOException | RuntimeException | Error e) {
      scratch.close();
      throw e;
    }
  }

  static Export ofPeriod(
      Path path,
      VerifyOptions options,
      @Nullable Instant since,
      @Nullable Instant until,
      Consumer<TrailRecord> reader)
      throws IOException {
    PeriodSurvey survey = new PeriodSurvey(new Manifest(true, "", "", 0, 0, since, until));
    TrailReport surveyed =
        Trail.at(path).with(options).query(Filter.ALL.withSystem(), survey.andThen(reader));
    Map<String, SeqRange> ranges = survey.finish();
    // Any segment may hold the retention record for a pruned one.
    Set<String> pruned =
        surveyed.streams().stream()
            .filter(stream -> stream.firstSeq() > 1)
            .map(StreamReport::stream)
            .collect(Collectors.toSet());
    SeqRange none = new SeqRange(0, 0);
    ExportTap.Need need =
        (closing, minMillis, maxMillis) -> {
          SeqRange range = ranges.getOrDefault(closing.stream(), none);
          return closing.seq() >= range.firstSeq()
              && (closing.seq() <= range.lastSeq() || pruned.contains(closing.stream()));
        };
    ScratchFile scratch = new ScratchFile();
    try (ExportTap<WholeSegments> tap =
            new ExportTap<>(
                stream -> new WholeSegments(stream, ranges.getOrDefault(stream, none), scratch),
                need);
        Reading reading = new Reading(path, options, tap)) {
      TrailReport again = reading.read();
      List<WholeSegments> parts = tap.parts();
      return new Export(
          scratch,
          again.intact() ? surveyed : again,
          new Manifest(true, now(), "whole segments", count(parts), 0, since, until),
          List.of(),
          parts);
    } catch (IOException | RuntimeException | Error e) {
      scratch.close();
      throw e;
    }
  }

  /** The verdict on the trail that the records come from. */
  public TrailReport report() {
    return report;
  }

  public long records() {
    return manifest.records();
  }

  /**
   * By stream, the ranges whose matches no root covers: they are too new, or of 0.1.0. {@link
   * #writeTo} marks them.
   */
  public Map<String, List<SeqRange>> unproven() {
    Map<String, List<SeqRange>> ranges = new LinkedHashMap<>();
    excerpts.stream()
        .filter(part -> part.unprovenRecords > 0)
        .forEach(part -> ranges.put(part.stream, List.copyOf(part.unproven)));
    return ranges;
  }

  /** Why nothing can be written, in words that name no record; null if it can. */
  public @Nullable String obstacle() {
    if (!report.intact()) {
      return "the trail is broken";
    } else if (report.hasNote(Note.Kind.ENCRYPTED)) {
      return "encrypted segments may hold matches; give --decrypt KEYFILE";
    } else if (report.hasNote(Note.Kind.NO_KEY)) {
      return "the records cannot be tied to their stream's keys; name the stream's directory";
    }
    return records() == 0 ? "no record matches" : null;
  }

  /** For whole segments: a report to pack with them. */
  public void addReport(byte[] page) {
    if (!manifest.whole()) {
      throw new IllegalStateException("only an export of whole segments has a report");
    }
    html = page.clone();
  }

  /**
   * Writes the zip file, and leaves the stream open.
   *
   * @throws IllegalStateException if there is an {@link #obstacle}
   */
  public void writeTo(OutputStream out) throws IOException {
    String obstacle = obstacle();
    if (obstacle != null) {
      throw new IllegalStateException(obstacle);
    }
    ExportWriter zip = new ExportWriter(out, manifest);
    if (html != null) {
      zip.add(Layout.REPORT, new ByteArrayInputStream(html));
    }
    for (WholeSegments part : wholes) {
      part.writeTo(zip);
    }
    if (!manifest.whole()) {
      writePages(zip);
      writeExcerpts(zip);
    }
    zip.finish();
  }

  @Override
  public void close() throws IOException {
    scratch.close();
  }

  private void writePages(ExportWriter zip) throws IOException {
    Pages pages = new Pages(manifest, zip::open);
    for (Excerpt part : excerpts) {
      part.lines.forEachRecord(
          record ->
              pages.add(
                  record, part.unproven.stream().anyMatch(range -> range.holds(record.seq()))));
    }
    pages.finish();
  }

  private void writeExcerpts(ExportWriter zip) throws IOException {
    try (OutputStream file = zip.open(Layout.RECORDS)) {
      for (Excerpt part : excerpts) {
        part.lines.copyTo(file);
      }
    }
    try (OutputStream file = zip.open(Layout.PROOFS)) {
      for (Excerpt part : excerpts) {
        part.proofs.copyTo(file);
      }
    }
    try (OutputStream file = zip.open(Layout.SIGNED)) {
      for (Excerpt part : excerpts) {
        part.writeSigned(file, part.neededThroughSeq);
      }
    }
    for (Excerpt part : excerpts) {
      part.writeTokens(zip, Layout.tokensOf(part.stream));
    }
  }

  private static long count(List<? extends StreamPart> parts) {
    return parts.stream().mapToLong(part -> part.records).sum();
  }

  private static String now() {
    return Timestamps.format(System.currentTimeMillis());
  }
}
