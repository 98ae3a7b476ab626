package dev.auditknot.benchmarks.harness;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.github.luben.zstd.ZstdInputStream;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;

/** Counts the records of the ledger's calls, in a log file or a trail. */
public final class Records {
  /** A line counts only with all the fields that contenders share, so none can write less. */
  private static final List<String> FIELDS =
      List.of(
          "\"ts\":\"2",
          "\"service\":\"bank\",\"action\":\"account.transfer\",\"outcome\":\"success\"",
          "\"actor\":{\"type\":\"user\",\"id\":\"user-",
          "\"resource\":{\"type\":\"account\",\"id\":\"account-",
          "\"detail\":{\"amount\":",
          "\"duration_us\":",
          "\"source\":\"com.example.ledger.Ledger#transfer\"");

  private Records() {}

  static long count(Path output) throws IOException {
    long count = 0;
    for (Path file : files(output)) {
      count += read(file, Stream::count);
    }
    return count;
  }

  private static List<Path> files(Path output) throws IOException {
    try (Stream<Path> files = Files.walk(output)) {
      return files.filter(file -> counts(file.toString())).sorted().toList();
    }
  }

  /** Where sealing was cut short, the plain form counts. */
  private static boolean counts(String name) {
    return name.endsWith(".jsonl")
        || (name.endsWith(".jsonl.zst")
            && Files.notExists(Path.of(name.replaceFirst("\\.zst$", ""))));
  }

  private static <T> T read(Path file, Function<Stream<String>, T> use) throws IOException {
    try (InputStream stored = Files.newInputStream(file);
        InputStream in = file.toString().endsWith(".zst") ? new ZstdInputStream(stored) : stored;
        BufferedReader reader = new BufferedReader(new InputStreamReader(in, UTF_8), 1 << 16)) {
      return use.apply(reader.lines().filter(Records::hasAllFields));
    }
  }

  private static boolean hasAllFields(String line) {
    int at = 0;
    for (int i = 0; at >= 0 && i < FIELDS.size(); i++) {
      at = line.indexOf(FIELDS.get(i), at);
    }
    return at >= 0;
  }
}
