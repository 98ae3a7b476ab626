package dev.auditknot.agent.view;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import dev.auditknot.agent.report.gather.Entry;
import dev.auditknot.agent.report.gather.HeldRecords;
import dev.auditknot.trail.export.Csv;
import dev.auditknot.trail.query.Export;
import dev.auditknot.trail.query.Filter;
import dev.auditknot.trail.query.Trail;
import dev.auditknot.trail.query.TrailRecord;
import dev.auditknot.trail.verify.Note;
import dev.auditknot.trail.verify.TrailReport;
import dev.auditknot.trail.verify.VerifyOptions;
import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.apache.commons.io.function.IOConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Files to take away. Each is made first, with progress and errors on the page, and then fetched
 * once by its number.
 */
final class Downloads implements Closeable {
  private static final int MAX_WAITING = 3;
  private static final String MARKED = "marked-evidence";
  private static final String EVIDENCE = "audit-evidence.zip";

  private record Download(
      String name, String type, IOConsumer<OutputStream> body, Closeable storage) {}

  private final ViewedTrail trail;
  private final BackgroundCheck check;
  private final NavigableMap<Long, Download> waiting = new TreeMap<>();
  private long made;

  Downloads(ViewedTrail trail, BackgroundCheck check) {
    this.trail = trail;
    this.check = check;
  }

  static Path temporaryDirectory() {
    return Path.of(System.getProperty("java.io.tmpdir"));
  }

  void prepare(String kind, Question question, Reply reply) throws IOException {
    Filter filter = question.narrow(trail.scope);
    if (!Set.of("csv", "evidence", MARKED).contains(kind)) {
      throw new Refusal("There is no download of the kind '" + kind + "'.");
    }
    trail.asked.recordDownload(question, kind);
    reply.meter.begin(new TrailFiles(trail).bytes());
    if (kind.equals("csv")) {
      csv(filter, reply);
    } else {
      evidence(filter, question, kind.equals(MARKED), reply);
    }
  }

  /** False if no such download waits. */
  boolean send(String number, HttpExchange exchange) throws IOException {
    Download download = number.matches("\\d{1,18}") ? take(Long.parseLong(number)) : null;
    if (download == null) {
      return false;
    }
    try {
      exchange.getResponseHeaders().set("Content-Type", download.type());
      exchange
          .getResponseHeaders()
          .set("Content-Disposition", "attachment; filename=\"" + download.name() + "\"");
      exchange.sendResponseHeaders(200, 0);
      // Not closed after a failure: a body with no end makes the browser discard the file.
      OutputStream out = new BufferedOutputStream(exchange.getResponseBody());
      download.body().accept(out);
      out.close();
    } finally {
      download.storage().close();
    }
    return true;
  }

  @Override
  public synchronized void close() throws IOException {
    while (!waiting.isEmpty()) {
      waiting.pollFirstEntry().getValue().storage().close();
    }
  }

  /** The records wait for the verdict, so that each row can carry its mark. */
  private void csv(Filter filter, Reply reply) throws IOException {
    HeldRecords held = new HeldRecords(temporaryDirectory());
    try {
      AtomicLong count = new AtomicLong();
      TrailReport report =
          trail
              .read(reply.meter)
              .query(
                  filter,
                  record -> {
                    held.add(Entry.of(record));
                    count.incrementAndGet();
                  });
      Marks marks = new Marks(check, report.streams());
      String name = marks.isPartial() ? "audit-records-INCOMPLETE.csv" : "audit-records.csv";
      offer(
          new Download(name, "text/csv; charset=utf-8", out -> writeCsv(held, marks, out), held),
          name
              + " has "
              + Note.count(count.get(), "record")
              + "."
              + (marks.isPartial()
                  ? " Part of the trail could not be read, so some may be missing."
                  : ""),
          reply);
    } catch (IOException | RuntimeException e) {
      held.close();
      throw e;
    }
  }

  /** The byte-order mark has a spreadsheet read it as UTF-8. */
  private static void writeCsv(HeldRecords held, Marks marks, OutputStream out) throws IOException {
    out.write(("\ufeff" + Csv.row(Csv.COLUMNS) + ",proof\r\n").getBytes(UTF_8));
    for (Iterator<Entry> entries = held.read().iterator(); entries.hasNext(); ) {
      TrailRecord record = entries.next().record();
      String proof = marks.of(record).label;
      out.write((Csv.of(record) + "," + proof + "\r\n").getBytes(UTF_8));
    }
  }

  private void evidence(Filter filter, Question question, boolean allowUnproven, Reply reply)
      throws IOException {
    List<String> selection =
        Stream.concat(trail.selection.stream(), question.selection().stream()).toList();
    String words =
        selection.isEmpty() ? "all records of the application" : String.join(" and ", selection);
    try (Export export = trail.read(reply.meter).export(filter, words)) {
      check.noteBreaks(export.report().streams());
      String obstacle = check.knowsBreak() ? "the trail is broken" : export.obstacle();
      if (obstacle != null) {
        throw new Refusal("No evidence can be made: " + obstacle + ".");
      }
      boolean unproven = !export.unproven().isEmpty();
      if (unproven && !allowUnproven) {
        reply.send(
            Map.of(
                "text",
                    "Some of these records cannot be proven one by one. New ones can in a few seconds, and those of an older agent never.",
                "offer", MARKED,
                "label", "Download with those marked"));
        return;
      }
      InputStream zip = written(export, reply);
      offer(
          new Download(EVIDENCE, "application/zip", zip::transferTo, zip),
          EVIDENCE
              + " has "
              + Note.count(export.records(), "record")
              + (unproven ? ", of which some are marked as not proven." : ", each with its proof.")
              + " Anyone can check it with: java -jar auditknot.jar verify "
              + EVIDENCE,
          reply);
    }
  }

  /** Verified as its reader will verify it. On Unix the file has lost its name by the return. */
  private InputStream written(Export export, Reply reply) throws IOException {
    Path file = Files.createTempFile(temporaryDirectory(), ".auditknot-", ".zip");
    try {
      try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(file))) {
        export.writeTo(out);
      }
      VerifyOptions alone = trail.options.withAnchors(List.of()).withProgress(reply.meter);
      if (!Trail.at(file).with(alone).verify().intact()) {
        throw new Refusal("No evidence can be made: the file would not verify without the trail.");
      }
      return Files.newInputStream(file, StandardOpenOption.DELETE_ON_CLOSE);
    } catch (IOException | RuntimeException e) {
      Files.deleteIfExists(file);
      throw e;
    }
  }

  private void offer(Download download, String text, Reply reply) throws IOException {
    long number;
    synchronized (this) {
      number = ++made;
      waiting.put(number, download);
      if (waiting.size() > MAX_WAITING) {
        waiting.pollFirstEntry().getValue().storage().close();
      }
    }
    reply.send(Map.of("download", "download/" + number, "text", text));
  }

  private synchronized @Nullable Download take(long number) {
    return waiting.remove(number);
  }
}
