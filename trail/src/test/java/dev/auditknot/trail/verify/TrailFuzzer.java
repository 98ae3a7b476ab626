package dev.auditknot.trail.verify;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import dev.auditknot.trail.read.BlockReader;
import dev.auditknot.trail.read.Decoding;
import dev.auditknot.trail.read.LineBlock;
import dev.auditknot.trail.read.Lines;
import dev.auditknot.trail.read.LogUnwrapper;
import dev.auditknot.trail.read.Tap;
import dev.auditknot.trail.read.parallel.BlockScanner;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.FileSystemException;

/** Any bytes are refused or read; and what is read as a record, a general parser reads alike. */
public final class TrailFuzzer {
  private static final String LINE = Lines.OPENING + Lines.CLOSING;

  private TrailFuzzer() {}

  public static void fuzzerTestOneInput(byte[] data) throws IOException {
    if (data.length < 3) {
      return;
    }
    // The first bytes choose what the rest replaces in a record, or chance would never make one.
    int from = (data[0] & 0xff) * LINE.length() / 256;
    int to = Math.min(LINE.length(), from + (data[1] & 0x1f));
    String text = new String(data, 2, data.length - 2, ISO_8859_1);
    check(LINE.substring(0, from) + text + LINE.substring(to));
    check(Lines.OPENING + ",\"detail\":{\"" + text + "}" + Lines.CLOSING);
    try (InputStream in = Decoding.loose(new ByteArrayInputStream(data))) {
      scan(BlockReader.loose(new LogUnwrapper(in)));
    } catch (IOException refusal) {
      assertThat(refusal).isNotInstanceOf(FileSystemException.class);
    }
  }

  private static void check(String text) throws IOException {
    byte[] line = text.getBytes(ISO_8859_1);
    Lines.agreeOn(line);
    scan(BlockReader.strict(new ByteArrayInputStream((text + "\n").getBytes(ISO_8859_1))));
  }

  private static void scan(BlockReader reader) throws IOException {
    BlockScanner scanner = new BlockScanner(new long[0], Tap.NONE);
    LineBlock block = new LineBlock(16);
    while (reader.read(block)) {
      scanner.loose(block);
    }
  }
}
