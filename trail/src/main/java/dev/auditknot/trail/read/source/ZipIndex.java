package dev.auditknot.trail.read.source;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.Collections;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.apache.commons.compress.archivers.zip.ZipMethod;
import org.apache.commons.io.input.ProxyInputStream;

/** Finds the files of a zip by its central directory, as the programs that unpack it do. */
final class ZipIndex {
  private ZipIndex() {}

  static void fill(Archive archive, Path file) throws IOException {
    ZipFile zip;
    try {
      zip = archive.hold(ZipFile.builder().setPath(file).get());
    } catch (OutOfMemoryError e) {
      // The library reads the whole directory before its entries can be counted.
      throw archive.refusal("has more entries than fit in memory");
    }
    for (ZipArchiveEntry entry : Collections.list(zip.getEntries())) {
      if (!archive.admits(entry.getName(), entry.getSize())) {
        continue;
      }
      int method = entry.getMethod();
      if (entry.isUnixSymlink()) {
        throw archive.refusal("has a link in place of " + entry.getName());
      } else if (!zip.canReadEntryData(entry) || method > ZipMethod.BZIP2.getCode()) {
        throw archive.refusal("has a password, or is compressed in a way that cannot be read here");
      }
      archive.add(
          new Archive.Member(
              entry.getName(),
              entry.getSize(),
              () -> bounded(zip.getInputStream(entry), entry.getSize())),
          false);
    }
  }

  /** The limits were checked on the sizes that the directory states. */
  private static InputStream bounded(InputStream content, long size) {
    return new ProxyInputStream(content) {
      private long left = size;

      @Override
      protected void afterRead(int count) throws IOException {
        left -= Math.max(0, count);
        if (left < 0) {
          throw new IOException("it unpacks to more than the archive says; the archive is damaged");
        }
      }
    };
  }
}
