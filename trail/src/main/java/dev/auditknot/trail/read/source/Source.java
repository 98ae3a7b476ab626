package dev.auditknot.trail.read.source;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.List;

/** The directories and files that a reader sees. Any thread may use it. */
public interface Source {
  Source DISK = new DiskSource();

  /** The names in a directory, in no order. */
  List<String> names(Path directory) throws IOException;

  boolean isFile(Path path);

  /** Opens a regular file, whatever the letter case of its name. */
  InputStream open(Path file) throws IOException;

  /** 0 if there is no such file. */
  long size(Path file);
}
