package dev.auditknot.it.support;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.github.luben.zstd.ZstdInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/** Reads a trail with none of the product's code, so that the two cannot share a mistake. */
public final class Trails {
  private static final ObjectMapper JSON = new ObjectMapper();

  private Trails() {}

  /** The stream directories, by name. */
  public static List<Path> streams(Path trail) {
    return list(trail, "[0-9a-f]{32}");
  }

  /** A stream's segments in order, each in the form that counts. */
  public static List<Path> segments(Path stream) {
    Map<String, Path> byFirstSeq = new TreeMap<>();
    for (Path file : list(stream, "\\d{16}\\.jsonl(\\.zst)?")) {
      byFirstSeq.putIfAbsent(file.getFileName().toString().substring(0, 16), file);
    }
    return List.copyOf(byFirstSeq.values());
  }

  /** The entries of a directory whose names match, sorted. */
  public static List<Path> list(Path directory, String regex) {
    try (Stream<Path> files = Files.list(directory)) {
      return files.filter(file -> file.getFileName().toString().matches(regex)).sorted().toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Every whole line of a trail or of one stream. Holds one segment in memory at a time. */
  public static Stream<String> lines(Path trailOrStream) {
    return Stream.concat(Stream.of(trailOrStream), streams(trailOrStream).stream())
        .flatMap(stream -> segments(stream).stream())
        .flatMap(Trails::linesOfSegment);
  }

  public static List<JsonNode> records(Path trailOrStream) {
    return lines(trailOrStream).map(Trails::parse).toList();
  }

  /** The records with this action. */
  public static List<JsonNode> records(Path trailOrStream, String action) {
    return records(trailOrStream).stream().filter(r -> action(r).equals(action)).toList();
  }

  /** The application's records: all but the agent's own. */
  public static List<JsonNode> events(Path trailOrStream) {
    return records(trailOrStream).stream()
        .filter(r -> !action(r).startsWith("auditknot."))
        .toList();
  }

  public static String action(JsonNode record) {
    return record.get("action").asText();
  }

  public static JsonNode parse(String json) {
    try {
      return JSON.readTree(json);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static Stream<String> linesOfSegment(Path segment) {
    try (InputStream file = Files.newInputStream(segment);
        InputStream in = segment.toString().endsWith(".zst") ? new ZstdInputStream(file) : file) {
      String text = new String(in.readAllBytes(), UTF_8);
      return text.substring(0, text.lastIndexOf('\n') + 1).lines();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
