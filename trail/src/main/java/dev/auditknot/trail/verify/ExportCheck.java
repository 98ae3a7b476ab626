package dev.auditknot.trail.verify;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.auditknot.trail.format.Sha256;
import dev.auditknot.trail.format.TokenName;
import dev.auditknot.trail.proof.ExportFiles;
import dev.auditknot.trail.proof.Layout;
import dev.auditknot.trail.proof.Manifest;
import dev.auditknot.trail.proof.Pages;
import dev.auditknot.trail.read.RecordHead;
import java.io.IOException;
import java.io.OutputStream;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;

/** Verifies an export of either kind. */
final class ExportCheck {
  private final ExportFiles files;
  private final Job job;
  private final Manifest manifest;
  private final List<StreamReport> streams = new ArrayList<>();

  /** The SHA-256 of each page as the records give it, by name. */
  private final Map<String, String> pageSums = new HashMap<>();

  private ExportCheck(ExportFiles files, Job job) {
    this.files = files;
    this.job = job.in(files);
    manifest = files.manifest();
  }

  static TrailReport run(ExportFiles files, Job job) throws IOException {
    if (job.tap() instanceof Reading.FileTap) {
      throw new IOException(files.pathOf("") + " is an export already; export from the trail");
    }
    return new ExportCheck(files, job).check();
  }

  private TrailReport check() throws IOException {
    try {
      if (manifest.whole()) {
        for (String stream : files.names(files.pathOf(Layout.TRAIL))) {
          streams.add(PeriodCheck.run(files.pathOf(Layout.TRAIL).resolve(stream), manifest, job));
        }
      } else {
        records();
      }
      if (streams.stream().allMatch(stream -> stream.broken() == null)) {
        requireFiles();
      }
    } catch (BrokenException e) {
      streams.add(StreamReport.broken("", e.found()));
    }
    return new TrailReport(List.copyOf(streams), List.of(new Note(Note.Kind.EXPORT, caveat())));
  }

  private void records() throws BrokenException, IOException {
    Pages pages = new Pages(manifest, this::pageSum);
    try (ExportLines records = new ExportLines(files, Layout.RECORDS, job);
        ExportLines proofs = new ExportLines(files, Layout.PROOFS, job);
        ExportLines signed = new ExportLines(files, Layout.SIGNED, job)) {
      Set<String> seen = new HashSet<>();
      long unproven = 0;
      for (RecordHead first; (first = records.peek()) != null; ) {
        if (!seen.add(first.stream())) {
          throw records
              .place()
              .broken(Break.Kind.SEQUENCE, first.seq(), "the records of a stream are not together");
        }
        ExcerptCheck stream = new ExcerptCheck(first.stream(), files, signed, job);
        streams.add(stream.run(records, proofs, pages));
        if (streams.get(streams.size() - 1).broken() != null) {
          return;
        }
        unproven += stream.unprovenRecords();
      }
      pages.finish();
      proofs.requireEnd();
      signed.requireEnd();
      if (unproven != manifest.unproven()
          || streams.stream().mapToLong(StreamReport::records).sum() != manifest.records()) {
        throw broken(Layout.MANIFEST, "it states another number of records than there are");
      }
    }
  }

  private OutputStream pageSum(String name) {
    return new DigestOutputStream(OutputStream.nullOutputStream(), Sha256.newDigest()) {
      @Override
      public void close() {
        pageSums.put(name, HexFormat.of().formatHex(digest.digest()));
      }
    };
  }

  private void requireFiles() throws BrokenException, IOException {
    if (streams.isEmpty()) {
      throw broken(manifest.whole() ? Layout.TRAIL : Layout.RECORDS, "the export holds no record");
    }
    Set<String> tokenDirectories =
        streams.stream()
            .map(stream -> Layout.tokensOf(stream.stream()))
            .collect(Collectors.toSet());
    MessageDigest listing = Sha256.newDigest();
    for (String name : files.allNames()) {
      if (name.equals(Layout.SUMS)) {
        continue;
      }
      String sum = sumOf(name);
      if (!manifest.whole() && name.endsWith(".html") && !sum.equals(pageSums.remove(name))) {
        throw broken(name, "the page does not show the records as they are: it was changed");
      } else if (name.startsWith(TokenName.DIRECTORY)
          && !tokenDirectories.contains(name.substring(0, name.lastIndexOf('/')))) {
        throw broken(name, "the timestamp is of a stream that is not in the export");
      }
      listing.update(Layout.sumLine(name, sum).getBytes(UTF_8));
    }
    if (!pageSums.isEmpty()
        || !files.allNames().contains(Layout.SUMS)
        || !sumOf(Layout.SUMS).equals(HexFormat.of().formatHex(listing.digest()))) {
      throw broken(
          Layout.SUMS, "a file was changed, added or removed; sha256sum -c names a changed one");
    }
  }

  private String sumOf(String name) throws IOException {
    return Checksums.ofBytes(files, files.pathOf(name));
  }

  private BrokenException broken(String name, String reason) {
    return Place.of(files.pathOf(name)).broken(Break.Kind.CHECKSUM, 0, reason);
  }

  private String caveat() {
    if (!manifest.whole()) {
      return "This is an export of chosen records. It cannot prove that no matching record was left out.";
    }
    return "This is an export of whole segments, for the period from "
        + Objects.toString(manifest.since(), "the beginning")
        + " to "
        + Objects.toString(manifest.until(), "the end")
        + ". It cannot prove that no stream was left out, and nothing signs its report.";
  }
}
