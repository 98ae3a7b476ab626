package dev.auditknot.trail.write;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;

/** Puts failures into words. The JDK's file exceptions often have only a path as their message. */
public final class Faults {
  private Faults() {}

  public static String describe(Throwable failure) {
    if (failure instanceof AccessDeniedException denied) {
      return denied.getFile() + ": permission denied";
    } else if (failure instanceof NoSuchFileException missing) {
      return missing.getFile() + ": no such file or directory";
    } else if (failure instanceof FileAlreadyExistsException
        || failure instanceof NotDirectoryException) {
      return ((FileSystemException) failure).getFile() + ": not a directory";
    }
    boolean plain = failure instanceof IOException || failure instanceof IllegalStateException;
    return plain && failure.getMessage() != null ? failure.getMessage() : failure.toString();
  }
}
