package dev.auditknot.trail.write;

import dev.auditknot.trail.format.Format;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.AclEntry;
import java.nio.file.attribute.AclEntryFlag;
import java.nio.file.attribute.AclEntryPermission;
import java.nio.file.attribute.AclEntryType;
import java.nio.file.attribute.AclFileAttributeView;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** What a file system needs that has access lists for modes, and does not move an open file. */
final class WindowsFiles {
  private static final int ATTEMPTS = 10;
  private static final long PAUSE_NANOS = TimeUnit.MILLISECONDS.toNanos(50);

  interface Change {
    void make() throws IOException;
  }

  private WindowsFiles() {}

  /** Gives {@code state/} and its files to their owner alone. All else inherits its access list. */
  static void restrictIfSecret(Path path) throws IOException {
    AclFileAttributeView view = Files.getFileAttributeView(path, AclFileAttributeView.class);
    if (view != null && (isState(path) || isState(path.getParent()))) {
      AclEntry.Builder owner =
          AclEntry.newBuilder()
              .setType(AclEntryType.ALLOW)
              .setPrincipal(view.getOwner())
              .setPermissions(AclEntryPermission.values());
      if (Files.isDirectory(path)) {
        owner.setFlags(AclEntryFlag.FILE_INHERIT, AclEntryFlag.DIRECTORY_INHERIT);
      }
      view.setAcl(List.of(owner.build()));
    }
  }

  /** Renames or deletes. Virus scanners and indexers hold each new file open for a moment. */
  static void onceNotBusy(Change change) throws IOException {
    for (int attempt = 1; true; attempt++) {
      try {
        change.make();
        return;
      } catch (FileSystemException e) {
        // A sharing violation has no class of its own.
        boolean busy =
            e instanceof AccessDeniedException || e.getClass() == FileSystemException.class;
        if (!busy || attempt == ATTEMPTS) {
          throw e;
        }
        LockSupport.parkNanos(PAUSE_NANOS);
      }
    }
  }

  private static boolean isState(@Nullable Path path) {
    Path stream = path == null ? null : path.getParent();
    return path != null
        && stream != null
        && StreamFiles.name(path).equals(Format.STATE_DIRECTORY)
        && Format.isStreamId(StreamFiles.name(stream).replace(StreamFiles.UNFINISHED + "-", ""));
  }
}
