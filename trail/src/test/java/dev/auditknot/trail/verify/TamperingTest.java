package dev.auditknot.trail.verify;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.auditknot.trail.format.Sha256;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import net.jqwik.api.Assume;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.PropertyDefaults;
import net.jqwik.api.constraints.IntRange;

/**
 * Any change to a closed stream is caught, given its last record as the anchor. The forger is
 * thorough: no checksum or keys.jsonl is left to give the change away, and hashes may be redone.
 */
@PropertyDefaults(tries = 40)
class TamperingTest {
  private static final TestStream ORIGINAL = TestStream.closed();
  private static final int LAST = 13;

  @Property(seed = "1", tries = 120)
  void aChangedByteIsCaught(
      @ForAll @IntRange(max = LAST) int index,
      @ForAll Random where,
      @ForAll byte value,
      @ForAll boolean rechain)
      throws IOException {
    List<String> lines = lines();
    char[] line = lines.get(index).toCharArray();
    int at = where.nextInt(line.length);
    // Half of the changes keep the kind of character, and so get past the parser.
    line[at] = (char) (value < 0 ? line[at] ^ 1 : value);
    lines.set(index, new String(line));

    assertCaught(lines, rechain);
  }

  @Property(seed = "2", tries = 100)
  void aChangeAnywhereInTheAnchoredRecordIsCaught(@ForAll @IntRange(max = 499) int fromEnd)
      throws IOException {
    List<String> lines = lines();
    char[] line = lines.get(LAST).toCharArray();
    line[Math.floorMod(-1 - fromEnd, line.length)] ^= 1;
    lines.set(LAST, new String(line));

    assertCaught(lines, false);
  }

  @Property(seed = "3")
  void removedRecordsAreCaught(
      @ForAll @IntRange(max = LAST) int from,
      @ForAll @IntRange(min = 1, max = 3) int count,
      @ForAll boolean rechain)
      throws IOException {
    List<String> lines = lines();
    lines.subList(from, Math.min(from + count, lines.size())).clear();

    assertCaught(lines, rechain);
  }

  @Property(seed = "4")
  void aRepeatedRecordIsCaught(
      @ForAll @IntRange(max = LAST) int index,
      @ForAll @IntRange(max = LAST + 1) int at,
      @ForAll boolean rechain)
      throws IOException {
    List<String> lines = lines();
    lines.add(at, lines.get(index));

    // Chained on behind the anchor it would be a new unsigned record, which anyone can write.
    assertCaught(lines, rechain && at <= LAST);
  }

  @Property(seed = "5")
  void aMovedRecordIsCaught(
      @ForAll @IntRange(max = LAST) int from,
      @ForAll @IntRange(max = LAST) int to,
      @ForAll boolean rechain)
      throws IOException {
    List<String> lines = lines();
    lines.add(to, lines.remove(from));

    assertCaught(lines, rechain);
  }

  @Property(seed = "6")
  void theUntouchedStreamPassesTheSameCheck(@ForAll boolean rechain) throws IOException {
    assertThat(passes(bytes(lines(), rechain))).isTrue();
  }

  private static List<String> lines() {
    return ORIGINAL.lines.stream()
        .map(line -> new String(line.getBytes(UTF_8), ISO_8859_1))
        .collect(Collectors.toCollection(ArrayList::new));
  }

  private static void assertCaught(List<String> lines, boolean rechain) throws IOException {
    byte[] forged = bytes(lines, rechain);
    Assume.that(!Arrays.equals(forged, bytes(lines(), false)));

    assertThat(passes(forged)).isFalse();
  }

  private static byte[] bytes(List<String> lines, boolean rechain) {
    for (int i = 1; rechain && i < lines.size(); i++) {
      String hash = Sha256.hexOf(lines.get(i - 1).getBytes(ISO_8859_1));
      String numbered = lines.get(i).replaceFirst("(?<=\"seq\":)\\d+", String.valueOf(i + 1));
      lines.set(i, numbered.replaceFirst("(?<=prev_hash\":\")\\w{64}", hash));
    }
    return TestStream.text(lines).getBytes(ISO_8859_1);
  }

  private static boolean passes(byte[] segment) throws IOException {
    Path directory = Files.createTempDirectory("tampered");
    Path file = Files.write(TestStream.plain(directory, 1), segment);
    try {
      return Verifier.verify(directory, Verdicts.anchored(ORIGINAL.anchor(LAST + 1))).intact();
    } finally {
      Files.delete(file);
      Files.delete(directory);
    }
  }
}
