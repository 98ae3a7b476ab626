package dev.auditknot.agent.cli.output;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.auditknot.agent.cli.console.Progress;
import dev.auditknot.agent.cli.console.StandardOutput;
import dev.auditknot.agent.cli.console.Terminal;
import dev.auditknot.trail.export.Csv;
import dev.auditknot.trail.format.Controls;
import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;

/** Buffered standard output for many results, which notices when nobody reads them any more. */
public final class ResultLines implements Closeable {
  private final StandardOutput stdout = new StandardOutput();
  private final OutputStream out = new BufferedOutputStream(stdout, 64 * 1024);
  private final boolean terminal = Terminal.isOutput();
  private final Progress progress;
  private boolean open = true;

  public ResultLines(Progress progress) {
    this.progress = progress;
  }

  public boolean isOpen() {
    return open;
  }

  /** The agent escapes controls, but a forged record need not. */
  void json(byte[] line) {
    write(terminal ? Controls.visible(new String(line, UTF_8)).getBytes(UTF_8) : line);
  }

  void text(String line) {
    write(line.getBytes(UTF_8));
  }

  void csv(String row) {
    text(row + "\r");
  }

  /** Without a byte-order mark Excel reads the file in a legacy code page. */
  void csvHeadings(List<String> names) {
    csv((terminal ? "" : "\ufeff") + Csv.row(names));
  }

  void flush() {
    try {
      out.flush();
    } catch (IOException e) {
      open = false;
    }
  }

  /** Throws if output was lost for any other reason than a closed pipe. */
  @Override
  public void close() throws IOException {
    flush();
    stdout.requireWritten();
  }

  private void write(byte[] line) {
    if (terminal) {
      progress.close();
    }
    try {
      if (open) {
        out.write(line);
        out.write('\n');
      }
    } catch (IOException e) {
      open = false;
    }
  }
}
