package dev.auditknot.trail.erase;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.github.luben.zstd.ZstdOutputStreamNoFinalizer;
import dev.auditknot.trail.format.Format;
import dev.auditknot.trail.format.SegmentName;
import dev.auditknot.trail.read.LineReader;
import dev.auditknot.trail.read.MalformedTrailException;
import dev.auditknot.trail.read.RecordHead;
import dev.auditknot.trail.read.RecordScanner;
import dev.auditknot.trail.read.parallel.Input;
import dev.auditknot.trail.verify.SegmentKeys;
import dev.auditknot.trail.write.Disk;
import dev.auditknot.trail.write.FileSwap;
import dev.auditknot.trail.write.Recipients;
import dev.auditknot.trail.write.StreamFiles;
import java.io.BufferedOutputStream;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Stream;

/** Rewrites one segment in the form that it has, and removes its other copies. */
final class SegmentErasure {
  private static final int BUFFER_BYTES = 128 * 1024;

  private final Path stream;
  private final long nextSeq;
  private final SeqSet taken;
  private final Plan plan;
  private final List<SegmentName> forms = new ArrayList<>();
  private final List<Path> drafts = new ArrayList<>();
  private SegmentName name;
  private long erased;

  SegmentErasure(Path stream, SegmentName listed, long nextSeq, SeqSet taken, Plan plan) {
    this.stream = stream;
    this.nextSeq = nextSeq;
    this.taken = taken;
    this.plan = plan;
    name = listed;
    for (SegmentName.Form form : SegmentName.Form.values()) {
      SegmentName each = new SegmentName(listed.firstSeq(), form);
      if (Files.exists(stream.resolve(each.fileName()))) {
        forms.add(each);
      }
      Stream.of(each.fileName(), each.checksumFileName())
          .map(file -> stream.resolve(file + StreamFiles.UNFINISHED))
          .filter(Files::exists)
          .forEach(drafts::add);
    }
  }

  long firstSeq() {
    return name.firstSeq();
  }

  Path file() {
    return stream.resolve(name.fileName());
  }

  long bytes() {
    return file().toFile().length();
  }

  boolean isActive() {
    return nextSeq == Long.MAX_VALUE && name.form() == SegmentName.Form.PLAIN;
  }

  long records() {
    long count = 0;
    for (long seq = taken.next(firstSeq()); seq < nextSeq; seq = taken.next(seq + 1)) {
      count++;
    }
    return count;
  }

  /** Verifying has read one form only, so any other copy counts as holding what is to go. */
  boolean hasWork() throws IOException {
    return needsRewriting() || !drafts.isEmpty();
  }

  void requireRecipients() throws IOException {
    if (name.form() == SegmentName.Form.ENCRYPTED && needsRewriting()) {
      recipients();
    }
  }

  /** Leaves the form with the most lines, of which verifying found the others to be beginnings. */
  int removeLeftovers() throws IOException {
    long most = -1;
    for (SegmentName form : forms.size() > 1 ? forms : List.<SegmentName>of()) {
      long lines = countLines(form);
      if (lines >= most && lines >= 0) {
        most = lines;
        name = form;
      }
    }
    Disk disk = plan.disk();
    for (SegmentName form : forms) {
      if (!form.equals(name)) {
        disk.delete(stream.resolve(form.checksumFileName()));
        disk.syncDirectory(stream);
        disk.delete(stream.resolve(form.fileName()));
      }
    }
    FileSwap.finishInterrupted(file(), disk);
    for (Path draft : drafts) {
      disk.delete(draft);
    }
    int removed = forms.size() - 1 + drafts.size();
    if (removed > 0) {
      disk.syncDirectory(stream);
    }
    return removed;
  }

  /** Returns how many records it erased. */
  long rewrite(ReceiptFile receipt) throws IOException {
    if (needsRewriting()) {
      FileSwap.replace(
          file(),
          plan.disk(),
          target -> {
            try (OutputStream out = new BufferedOutputStream(encoding(target), BUFFER_BYTES)) {
              copy(out, receipt);
            }
            receipt.sync();
          });
    }
    return erased;
  }

  private boolean needsRewriting() throws IOException {
    return taken.next(firstSeq()) < nextSeq
        || forms.size() > 1
        || (isActive() && plan.subject().isMentionedIn(tornTail()));
  }

  private void copy(OutputStream out, ReceiptFile receipt) throws IOException {
    RecordScanner scanner = new RecordScanner();
    try (Input input = input(name)) {
      LineReader lines = input.lines();
      long wanted = taken.next(firstSeq());
      for (long seq = firstSeq(); lines.next(); seq++) {
        RecordHead record = seq == wanted || forms.size() > 1 ? lines.record(scanner) : null;
        wanted = seq == wanted ? taken.next(seq + 1) : wanted;
        if (record != null && plan.choice().takes(record)) {
          byte[] line = plan.choice().erasedLine(record);
          receipt.add(line);
          out.write(line);
          erased++;
        } else {
          out.write(lines.bytes(), lines.start(), lines.length());
        }
        out.write('\n');
      }
    }
    byte[] tail = name.form() == SegmentName.Form.PLAIN ? tornTail() : new byte[0];
    if (!plan.subject().isMentionedIn(tail)) {
      out.write(tail);
    }
  }

  private byte[] tornTail() throws IOException {
    try (SeekableByteChannel in = Files.newByteChannel(file())) {
      in.position(Math.max(0, in.size() - Format.MAX_LINE_BYTES));
      byte[] end = Channels.newInputStream(in).readNBytes(Format.MAX_LINE_BYTES);
      int from = end.length;
      while (from > 0 && end[from - 1] != '\n') {
        from--;
      }
      return Arrays.copyOfRange(end, from, end.length);
    } catch (NoSuchFileException sealedMeanwhile) {
      return new byte[0];
    }
  }

  private OutputStream encoding(OutputStream target) throws IOException {
    return switch (name.form()) {
      case PLAIN -> target;
      case COMPRESSED -> compressing(target);
      case ENCRYPTED -> compressing(recipients().encrypting(target));
    };
  }

  private static OutputStream compressing(OutputStream target) throws IOException {
    return new ZstdOutputStreamNoFinalizer(target, 1).setChecksum(true);
  }

  /** An age file tells how many keys it is for, and not which. None of them may be dropped. */
  private Recipients recipients() throws IOException {
    Set<String> keys = new LinkedHashSet<>(new SegmentKeys(plan.reading()).recipientsOf(file()));
    plan.recipients().forEach(key -> keys.add(key.toLowerCase(Locale.ROOT)));
    long before;
    try (BufferedReader header = Files.newBufferedReader(file(), ISO_8859_1)) {
      before =
          header
              .lines()
              .takeWhile(line -> !line.startsWith("---"))
              .filter(line -> line.startsWith("-> X25519 "))
              .count();
    }
    if (keys.size() < before) {
      throw new IOException(
          file()
              + " is encrypted to "
              + before
              + " keys, and would be left with "
              + keys.size()
              + "; give --recipient age1... for each key in encrypt.recipient");
    }
    return Recipients.parse(List.copyOf(keys));
  }

  /** Negative if the form is damaged, or cannot be opened with the keys. */
  private long countLines(SegmentName form) throws IOException {
    try (Input input = input(form)) {
      return input.isLocked() ? -1 : input.lines().countRest();
    } catch (MalformedTrailException e) {
      return -1;
    }
  }

  private Input input(SegmentName form) {
    return new SegmentKeys(plan.reading()).open(stream, form);
  }
}
