package dev.auditknot.agent.writer;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.github.luben.zstd.ZstdInputStream;
import dev.auditknot.trail.verify.TrailReport;
import dev.auditknot.trail.verify.Verifier;
import dev.auditknot.trail.verify.VerifyOptions;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/** The records of a trail that must verify. */
record Stored(TrailReport report, List<JsonNode> records) {
  private static final ObjectMapper JSON = new ObjectMapper();

  static Stored verified(Path trail) throws IOException {
    TrailReport report = Verifier.verify(trail, VerifyOptions.DEFAULTS);
    assertThat(report.intact()).as("%s", report).isTrue();
    return new Stored(report, read(trail));
  }

  static List<JsonNode> read(Path trail) throws IOException {
    Map<String, Path> segments = new TreeMap<>();
    try (Stream<Path> files = Files.walk(trail)) {
      for (Path file : files.sorted().toList()) {
        String name = trail.relativize(file).toString();
        if (name.matches("[0-9a-f]{32}.\\d{16}\\.jsonl(\\.zst)?")) {
          segments.putIfAbsent(name.replace(".zst", ""), file);
        }
      }
    }
    List<JsonNode> records = new ArrayList<>();
    for (Path segment : segments.values()) {
      try (InputStream file = Files.newInputStream(segment);
          InputStream in = segment.toString().endsWith(".zst") ? new ZstdInputStream(file) : file) {
        String text = new String(in.readAllBytes(), UTF_8);
        for (String line : text.substring(0, text.lastIndexOf('\n') + 1).lines().toList()) {
          records.add(JSON.readTree(line.replace("\ufeff", "")));
        }
      }
    }
    return records;
  }

  List<JsonNode> withAction(String action) {
    return records.stream().filter(r -> r.get("action").asText().equals(action)).toList();
  }

  List<Integer> numbers() {
    return withAction("test.call").stream().map(r -> r.at("/detail/n").asInt()).toList();
  }

  long dropped() {
    return withAction("auditknot.gap").stream()
        .mapToLong(r -> r.at("/detail/count").asLong())
        .sum();
  }

  /** The last seq that a signed record says was pruned. */
  long prunedThrough() {
    return withAction("auditknot.retention").stream()
        .mapToLong(r -> r.at("/detail/through_seq").asLong())
        .max()
        .orElse(0);
  }
}
