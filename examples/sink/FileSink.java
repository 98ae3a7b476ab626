package com.example.sink;

import dev.auditknot.sink.Sink;
import dev.auditknot.sink.SinkException;
import dev.auditknot.sink.SinkProvider;
import dev.auditknot.sink.SinkRecord;
import dev.auditknot.sink.SinkSettings;
import java.io.ByteArrayOutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Set;

/** Appends the records to a file, say on a mount that another host keeps. */
public final class FileSink implements SinkProvider {
  @Override
  public String type() {
    return "file";
  }

  @Override
  public Set<String> keys() {
    return Set.of("property", "format");
  }

  @Override
  public Sink open(SinkSettings settings) throws SinkException {
    String path = settings.properties().get("path");
    if (path == null) {
      throw new SinkException(SinkException.Kind.MISCONFIGURED, "property.path is missing");
    }
    return batch -> {
      ByteArrayOutputStream lines = new ByteArrayOutputStream();
      for (SinkRecord record : batch) {
        lines.write(record.bytes());
        lines.write('\n');
      }
      // Returning moves the cursor, so the bytes must be durable. If this throws, the batch comes again.
      Files.write(
          Path.of(path),
          lines.toByteArray(),
          StandardOpenOption.CREATE,
          StandardOpenOption.APPEND,
          StandardOpenOption.DSYNC);
    };
  }
}
