package dev.auditknot.trail.erase;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.auditknot.trail.format.Format;
import dev.auditknot.trail.query.TrailRecord;
import dev.auditknot.trail.read.Decoding;
import dev.auditknot.trail.read.MalformedTrailException;
import dev.auditknot.trail.read.RecordHead;
import dev.auditknot.trail.read.RecordScanner;
import dev.auditknot.trail.write.Faults;
import dev.auditknot.trail.write.FileSwap;
import dev.auditknot.trail.write.StreamFiles;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The files of a trail beside its segments. Torn lines, a collector's side folders and the reasons
 * for which a receiver refused a record are cleared. Any other file is only searched.
 */
final class SideFiles {
  private static final Pattern NO_VALUES =
      Pattern.compile(
          "(.*/)?(\\d{16}\\.jsonl(\\.zst(\\.age)?)?(\\.sha256)?(\\.tmp)?|keys\\.jsonl|timestamps/[^/]*"
              + "|state/(?!.*\\.rejected\\.).*|collect/(alarms|locks)/.*)");
  private static final Pattern TORN = Pattern.compile(".*\\.torn(\\.pending)?(\\.tmp)?");
  private static final Pattern OWN =
      Pattern.compile(TORN + "|collect/(waiting|aside|deferred)/.*|(.*/)?state/.*");

  /** Where a line of a collector's garbage or of refusals quotes a message. */
  private static final Pattern QUOTE =
      Pattern.compile("(?<=\"(base64|reason)\":\")(?:[^\"\\\\]++|\\\\.)*+(?=\"}$)");

  private final Path root;
  private final Plan plan;
  private final Remains remains;
  private final RecordScanner scanner = new RecordScanner();

  private interface LineVisitor {
    void visit(byte[] line, boolean ended) throws IOException;
  }

  SideFiles(Path root, Plan plan, Remains remains) {
    this.root = root;
    this.plan = plan;
    this.remains = remains;
  }

  /** Searches every file, and notes those that hold a match and cannot be cleared. */
  List<Path> toClear() throws IOException {
    return search(root, true);
  }

  /** Searches the trail's own files again. The others, which may be large, are never cleared. */
  List<Path> toClearNow() throws IOException {
    return search(root, false);
  }

  /** False if the file has gone meanwhile. */
  boolean clear(Path file, ReceiptFile receipt) throws IOException {
    String stream = StreamFiles.name(file).split("[-.]", -1)[0];
    Path directory = requireNonNull(file.getParent());
    try (StreamGuard guard =
        Format.isStreamId(stream) ? StreamGuard.acquire(root.resolve(stream), plan.disk()) : null) {
      if (Files.notExists(file)) {
        return false;
      } else if (TORN.matcher(nameOf(file)).matches()
          || nameOf(file).endsWith(StreamFiles.UNFINISHED)) {
        plan.disk().delete(file);
        plan.disk().syncDirectory(directory);
        return true;
      }
      long size = Files.size(file);
      FileSwap.replace(
          file,
          plan.disk(),
          out -> {
            copy(file, out, receipt);
            if (Files.size(file) != size) {
              throw new IOException(file + " was added to meanwhile");
            }
          });
      return true;
    }
  }

  private List<Path> search(Path directory, boolean foreignToo) throws IOException {
    List<Path> found = new ArrayList<>();
    for (Path file : StreamFiles.list(directory)) {
      String name = nameOf(file);
      try {
        if (Files.isDirectory(file) && (!Files.isSymbolicLink(file) || Format.isStreamId(name))) {
          found.addAll(search(file, foreignToo));
        } else if (Files.isRegularFile(file) && !NO_VALUES.matcher(name).matches()) {
          boolean own = OWN.matcher(name).matches();
          if (own && needsClearing(file)) {
            found.add(file);
          } else if (!own && foreignToo) {
            searchForeign(file);
          }
        }
      } catch (NoSuchFileException e) {
        // A running agent or collector has taken it away.
      } catch (IOException e) {
        remains.add(file + " could not be searched (" + Faults.describe(e) + ")");
      }
    }
    return found;
  }

  private void searchForeign(Path file) throws IOException {
    try (InputStream in = Decoding.loose(Files.newInputStream(file))) {
      forEachLine(
          in,
          (line, ended) -> {
            if (cleared(file, line, null) != line) {
              remains.add(file + ", which is not one of the trail's own files. Delete or edit it");
            }
          });
    }
  }

  private boolean needsClearing(Path file) throws IOException {
    AtomicBoolean any = new AtomicBoolean();
    try (InputStream in = Files.newInputStream(file)) {
      forEachLine(in, (line, ended) -> any.compareAndSet(false, cleared(file, line, null) != line));
    }
    if (TORN.matcher(nameOf(file)).matches()
        && plan.choice() instanceof Receipt
        && plan.subject().ids().isEmpty()) {
      remains.add(
          file
              + " was not searched, as a receipt does not say whom it is about. Add --subject, or delete the file");
    }
    return any.get();
  }

  private void copy(Path file, OutputStream target, ReceiptFile receipt) throws IOException {
    try (InputStream in = Files.newInputStream(file);
        OutputStream out = new BufferedOutputStream(target)) {
      forEachLine(
          in,
          (line, ended) -> {
            byte[] kept = cleared(file, line, receipt);
            out.write(kept);
            if (ended && kept.length > 0) {
              out.write('\n');
            }
          });
    }
    receipt.sync();
  }

  /** Returns the same array if the line stays. With no receipt, it signs no erased line. */
  private byte[] cleared(Path file, byte[] line, @Nullable ReceiptFile receipt) throws IOException {
    RecordHead record = recordOf(line);
    if (record == null) {
      return clearedText(line);
    } else if (!plan.choice().takes(record)) {
      if (plan.subject().isMentionedIn(TrailRecord.parse(record.line()))) {
        remains.add(
            file
                + " has a record that mentions an identifier. Erase it with --key and --mentions, or delete the file");
      }
      return line;
    } else if (receipt == null) {
      return new byte[0];
    }
    byte[] erased = plan.choice().erasedLine(record);
    receipt.add(erased);
    return erased;
  }

  private byte[] clearedText(byte[] line) {
    String text = new String(line, UTF_8);
    Matcher quote = QUOTE.matcher(text);
    if (!quote.find()) {
      return plan.subject().isMentionedIn(line) ? new byte[0] : line;
    }
    byte[] quoted = quote.group().getBytes(UTF_8);
    boolean base64 =
        quote.group(1).equals("base64")
            && quote.group().matches("[A-Za-z0-9+/]*+={0,2}")
            && quoted.length % 4 == 0;
    return plan.subject().isMentionedIn(base64 ? Base64.getDecoder().decode(quoted) : quoted)
        ? quote.replaceFirst("").getBytes(UTF_8)
        : line;
  }

  private @Nullable RecordHead recordOf(byte[] line) {
    try {
      scanner.scan(
          line, 0, line.length - (line.length > 0 && line[line.length - 1] == '\r' ? 1 : 0));
      return scanner.toHead();
    } catch (MalformedTrailException e) {
      return null;
    }
  }

  private String nameOf(Path file) {
    return root.relativize(file).toString().replace('\\', '/').toLowerCase(Locale.ROOT);
  }

  /** Unlike a segment, such a file may have lines of any length, and end in the middle of one. */
  private static void forEachLine(InputStream file, LineVisitor visitor) throws IOException {
    InputStream in = new BufferedInputStream(file);
    ByteArrayOutputStream line = new ByteArrayOutputStream();
    for (int b = in.read(); b >= 0; b = in.read()) {
      if (b != '\n') {
        line.write(b);
      }
      if (b == '\n' || line.size() > 4 * Format.MAX_READ_LINE_BYTES) {
        visitor.visit(line.toByteArray(), b == '\n');
        line.reset();
      }
    }
    if (line.size() > 0) {
      visitor.visit(line.toByteArray(), false);
    }
  }
}
