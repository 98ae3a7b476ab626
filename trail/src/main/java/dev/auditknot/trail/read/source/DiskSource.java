package dev.auditknot.trail.read.source;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.List;

/** The file system that a path belongs to. */
final class DiskSource implements Source {
  @Override
  public List<String> names(Path directory) throws IOException {
    List<String> names = new ArrayList<>();
    try (DirectoryStream<Path> entries = Files.newDirectoryStream(directory)) {
      for (Path entry : entries) {
        names.add(entry.getFileName().toString());
      }
    } catch (DirectoryIteratorException e) {
      throw e.getCause();
    }
    return names;
  }

  @Override
  public boolean isFile(Path path) {
    return Files.isRegularFile(path);
  }

  @Override
  public InputStream open(Path file) throws IOException {
    try {
      return openRegular(file);
    } catch (NoSuchFileException e) {
      // A copy through a disc or a memory card may have changed the letter case.
      String wanted = String.valueOf(file.getFileName());
      for (String name : names(file.toAbsolutePath().resolveSibling(""))) {
        if (name.equalsIgnoreCase(wanted)) {
          return openRegular(file.resolveSibling(name));
        }
      }
      throw e;
    }
  }

  @Override
  public long size(Path file) {
    try {
      return Files.size(file);
    } catch (IOException e) {
      return 0;
    }
  }

  /** Opening a pipe that bears the name of a trail's file would wait for ever. */
  private static InputStream openRegular(Path file) throws IOException {
    if (!Files.readAttributes(file, BasicFileAttributes.class).isRegularFile()) {
      throw new FileSystemException(file.toString(), null, "not a regular file");
    }
    return Files.newInputStream(file);
  }
}
