package dev.auditknot.agent.writer;

import dev.auditknot.trail.write.Author;
import dev.auditknot.trail.write.Clocks;
import dev.auditknot.trail.write.OpeningProgress;
import dev.auditknot.trail.write.Previous;
import dev.auditknot.trail.write.RetentionLimits;
import dev.auditknot.trail.write.Sealer;
import dev.auditknot.trail.write.StreamLostException;
import dev.auditknot.trail.write.StreamWriter;
import dev.auditknot.trail.write.TrailDirectory;
import dev.auditknot.trail.write.TrailSettings;
import java.io.IOException;
import java.io.OutputStream;
import org.jspecify.annotations.Nullable;

/** Where streams come from. */
public sealed interface Output {
  /** A stream with its start record written. */
  StreamWriter open(OpeningProgress progress) throws IOException;

  /** A new stream that names the one that was lost. */
  StreamWriter replace(String streamId, StreamLostException loss) throws IOException;

  /**
   * A trail's directory.
   *
   * @param fallback takes the records while the directory cannot be opened; null if it is required
   */
  record Directory(
      TrailSettings settings,
      Sealer.Steps sealing,
      RetentionLimits limits,
      @Nullable Console fallback,
      @Nullable Follower follower)
      implements Output {
    @Override
    public StreamWriter open(OpeningProgress progress) throws IOException {
      return new TrailDirectory(settings, progress).open();
    }

    @Override
    public StreamWriter replace(String streamId, StreamLostException loss) throws IOException {
      return new TrailDirectory(settings).replace(streamId, loss);
    }
  }

  /**
   * Standard output, standard error, or nowhere.
   *
   * @param lock what the application holds while it writes there
   */
  record Console(OutputStream out, Object lock, Author author) implements Output {
    @Override
    public StreamWriter open(OpeningProgress progress) throws IOException {
      return StreamWriter.onConsole(out, lock, author, null, Clocks.SYSTEM);
    }

    @Override
    public StreamWriter replace(String streamId, StreamLostException loss) throws IOException {
      // Ends whatever part of a line got out.
      out.write('\n');
      Previous previous = new Previous(streamId, loss.reason());
      return StreamWriter.onConsole(out, lock, author, previous, Clocks.SYSTEM);
    }
  }
}
