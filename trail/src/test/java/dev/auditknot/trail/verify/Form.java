package dev.auditknot.trail.verify;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.io.JsonStringEncoder;
import com.github.luben.zstd.Zstd;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.zip.GZIPOutputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveOutputStream;

/** The forms in which people keep a stream. Text holds one byte in each char. */
enum Form {
  DIRECTORY,
  BACKUP_RUN_TWICE,
  UPPER_CASE,
  TAR,
  TGZ,
  TAR_ZST,
  ZIP,
  OUTPUT,
  TRAILING_SPACES,
  CR,
  UTF_16,
  KUBECTL,
  COMPOSE,
  DOCKER_TIMES,
  DOCKER_JSON,
  CRI,
  JOURNAL_TEXT,
  JOURNAL_JSON;

  private static final int PART = 16 * 1024;
  private static final String TIME = "2026-03-01T09:00:00.123456789Z";

  boolean isLog() {
    return compareTo(OUTPUT) >= 0;
  }

  /** Writes the lines in place of the stream's own, with no keys.jsonl to give a change away. */
  Path write(Path folder, String id, List<String> lines) throws IOException {
    if (isLog()) {
      StringBuilder log = new StringBuilder(wrap("Starting"));
      lines.forEach(line -> log.append(wrap(line)).append(wrap("{\"level\":\"INFO\"}")));
      byte[] bytes = log.toString().getBytes(ISO_8859_1);
      return Files.write(
          folder.resolve("log"),
          this == UTF_16 ? new String(bytes, UTF_8).getBytes(StandardCharsets.UTF_16) : bytes);
    }
    Map<String, byte[]> files = new TreeMap<>();
    int half = Math.min(5, lines.size());
    String prefix = "var/audit/" + id + "/000000000000000";
    files.put(prefix + "1.jsonl.zst", Zstd.compress(bytes(lines.subList(0, half))));
    files.put(prefix + "6.jsonl", bytes(lines.subList(half, lines.size())));
    if (this == BACKUP_RUN_TWICE) {
      files.put(prefix + "1.jsonl", bytes(lines.subList(0, Math.min(2, half))));
    }
    if (compareTo(TAR) >= 0) {
      return Files.write(folder.resolve("backup"), pack(files));
    }
    for (Map.Entry<String, byte[]> file : files.entrySet()) {
      String name = file.getKey().substring("var/audit/".length());
      Path path = folder.resolve(this == UPPER_CASE ? name.toUpperCase(Locale.ROOT) : name);
      Files.createDirectories(path.getParent());
      Files.write(path, file.getValue());
    }
    return folder;
  }

  byte[] pack(Map<String, byte[]> files) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    if (this == ZIP) {
      try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
        for (Map.Entry<String, byte[]> file : files.entrySet()) {
          zip.putNextEntry(new ZipEntry(file.getKey()));
          zip.write(file.getValue());
        }
      }
      return bytes.toByteArray();
    }
    try (TarArchiveOutputStream tar =
        new TarArchiveOutputStream(this == TGZ ? new GZIPOutputStream(bytes) : bytes)) {
      tar.setLongFileMode(TarArchiveOutputStream.LONGFILE_POSIX);
      for (Map.Entry<String, byte[]> file : files.entrySet()) {
        TarArchiveEntry entry = new TarArchiveEntry(file.getKey(), true);
        entry.setSize(file.getValue().length);
        tar.putArchiveEntry(entry);
        tar.write(file.getValue());
        tar.closeArchiveEntry();
      }
    }
    return this == TAR_ZST ? Zstd.compress(bytes.toByteArray()) : bytes.toByteArray();
  }

  private static byte[] bytes(List<String> lines) {
    return TestStream.text(lines).getBytes(ISO_8859_1);
  }

  private String wrap(String line) {
    return switch (this) {
      case TRAILING_SPACES -> line + "  \t\n";
      case CR -> line + "\r";
      case KUBECTL -> "[pod/bank-7d9f/bank] " + TIME + " " + line + "\n";
      case COMPOSE -> "bank-1  | " + line + "\r\n";
      case DOCKER_TIMES -> parts(line, (part, last) -> TIME + " " + part) + "\n";
      case DOCKER_JSON ->
          parts(
              line,
              (part, last) ->
                  "{\"log\":\""
                      + quoted(part)
                      + (last ? "\\n" : "")
                      + "\",\"stream\":\"stdout\",\"time\":\""
                      + TIME
                      + "\"}\n"
                      + "{\"log\":\"a warning\\n\",\"stream\":\"stderr\",\"time\":\""
                      + TIME
                      + "\"}\n");
      case CRI ->
          parts(
              line,
              (part, last) ->
                  TIME
                      + (last ? " stdout F " : " stdout P ")
                      + part
                      + "\n"
                      + TIME
                      + " stderr F a warning\n");
      case JOURNAL_TEXT ->
          parts(line, (part, last) -> "Mar  1 09:00:00 web-1 bank[71]: " + part + "\n");
      case JOURNAL_JSON ->
          parts(
              line,
              (part, last) ->
                  "{\"__CURSOR\":\"s=1\",\"MESSAGE\":"
                      + message(part)
                      + (last ? "" : ",\"_LINE_BREAK\":\"line-max\"")
                      + "}\n");
      default -> line + "\n";
    };
  }

  private static String parts(String line, BiFunction<String, Boolean, String> envelope) {
    StringBuilder text = new StringBuilder();
    for (int from = 0; from < line.length(); from += PART) {
      text.append(
          envelope.apply(
              line.substring(from, Math.min(line.length(), from + PART)),
              from + PART >= line.length()));
    }
    return text.toString();
  }

  private static String message(String part) {
    return part.chars().allMatch(c -> c >= ' ' && c < 128)
        ? '"' + quoted(part) + '"'
        : part.chars().boxed().toList().toString();
  }

  private static String quoted(String text) {
    return new String(JsonStringEncoder.getInstance().quoteAsString(text));
  }
}
