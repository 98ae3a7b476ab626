package dev.auditknot.trail.verify;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.auditknot.trail.erase.Officer;
import dev.auditknot.trail.format.JsonBuffer;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ForgedErasuresTest {
  private static final List<Integer> EVENTS = List.of(2, 3, 4, 6, 7, 9, 11, 12, 13);
  private static final List<Integer> SIGNED = List.of(1, 5, 8, 10, 14);

  private final Officer officer = new Officer();
  @TempDir Path temp;

  private enum Forgery {
    OTHER_KEY,
    NO_SIGNATURE,
    NO_KEY_TRUSTED,
    BYTE_CHANGED,
    MOVED,
    OTHER_STREAM,
    SIGNED_RECORD,
    NEIGHBOUR_REWRITTEN,
    VERSION_ONE
  }

  @Test
  void noForgedErasedLinePasses() throws IOException {
    long seed = Long.getLong("seed", 17);
    Random random = new Random(seed);
    for (int round = 0; round < 180; round++) {
      Forgery forgery = Forgery.values()[round % Forgery.values().length];
      TestStream stream = TestStream.closed();
      int seq = EVENTS.get(random.nextInt(EVENTS.size()));
      String original = stream.line(seq);
      stream.lines.set(seq - 1, officer.line(original));
      assertThat(verify(stream, officer.trusting()))
          .extracting(StreamReport::broken, StreamReport::erasedRecords)
          .containsExactly(null, 1L);

      forge(stream, forgery, seq, original, random);

      VerifyOptions options =
          forgery == Forgery.NO_KEY_TRUSTED ? VerifyOptions.DEFAULTS : officer.trusting();
      assertThat(verify(stream, options).broken())
          .as("%s at seq %d, round %d of seed %d", forgery, seq, round, seed)
          .isNotNull();
    }
  }

  @Test
  void onlyTheFirstRecordCanNameTheKey() throws IOException {
    String named = "\"erasure_key\":\"" + officer.key.verifying().base64() + "\"";
    TestStream first = TestStream.closed("," + named);
    first.lines.set(11, officer.line(first.line(12)));
    TestStream later = new TestStream(1, "").signed("start", named).events(1).stop();
    later.lines.set(2, officer.line(later.line(3)));

    Path directory = first.writeTo(temp);
    assertThat(Verdicts.note(Verdicts.sound(directory).notes(), Note.Kind.ERASED))
        .contains("1 record, first seq 12");
    assertThat(Verdicts.of(directory, VerifyOptions.DEFAULTS.withLast(1)).broken()).isNull();
    assertThat(Verifier.findNewest(directory, VerifyOptions.DEFAULTS).intact()).isTrue();
    assertThat(Verdicts.broken(later.writeTo(temp), Break.Kind.ERASURE).reason())
        .contains("--erasure-key");
  }

  @Test
  void theKeysHolderCanRewriteNeighboursOnlyWhereNoRootCoversThemAndTheVerdictSaysSo()
      throws IOException {
    for (boolean rooted : List.of(true, false)) {
      TestStream stream = new TestStream().events(1).checkpoint().events(2);
      stream.signed("stop", rooted ? stream.tree() : "");
      bridge(stream, 4);

      StreamReport report = verify(stream, officer.trusting());

      if (rooted) {
        assertThat(report.broken().kind()).isEqualTo(Break.Kind.ROOT);
      } else {
        assertThat(Verdicts.note(report.notes(), Note.Kind.ERASED_UNROOTED)).contains("seq 4 to 5");
      }
    }
  }

  @Test
  void theSignatureBeforeAnErasedLineIsCheckedThoughALaterOneHasTheSameKey() throws IOException {
    TestStream stream = new TestStream().events(1).checkpoint().events(1).checkpoint();
    String hash = stream.hashOf(4);
    String last = stream.lines.remove(4);
    stream.edit(2, ":101,", ":901,").rechain();
    stream.lines.set(3, resigned(officer.line(stream.line(4)).replace(stream.hashOf(4), hash)));
    stream.lines.add(last);

    assertThat(verify(stream, officer.trusting()).broken().kind()).isEqualTo(Break.Kind.SIGNATURE);
  }

  @Test
  void anAnchorThatReachesThroughAnErasedLineWithNoRootIsPointedOut() throws IOException {
    TestStream stream = new TestStream().events(2);
    stream.signed("checkpoint", stream.tree()).events(1);
    List<Anchor> anchors = List.of(stream.anchor(4), stream.anchor(5));
    stream.lines.set(1, officer.line(stream.line(2)));

    assertThat(
            verify(stream, officer.trusting().withAnchors(anchors.subList(0, 1)))
                .hasNote(Note.Kind.ERASED_UNROOTED))
        .isTrue();
    assertThat(
            verify(stream, officer.trusting().withAnchors(anchors))
                .hasNote(Note.Kind.ERASED_UNROOTED))
        .isFalse();
  }

  private void forge(TestStream stream, Forgery forgery, int seq, String original, Random random)
      throws IOException {
    String line = stream.line(seq);
    int other =
        EVENTS.get((EVENTS.indexOf(seq) + 1 + random.nextInt(EVENTS.size() - 1)) % EVENTS.size());
    switch (forgery) {
      case OTHER_KEY -> stream.lines.set(seq - 1, new Officer().line(original));
      case NO_SIGNATURE -> stream.lines.set(seq - 1, line.replaceFirst(",\"sig\":.*", "}"));
      case BYTE_CHANGED -> {
        char[] chars = line.toCharArray();
        chars[random.nextInt(chars.length)] ^= (char) (1 << random.nextInt(3));
        stream.lines.set(seq - 1, new String(chars));
      }
      case MOVED ->
          stream.lines.set(
              other - 1,
              line.replace(
                  "\"seq\":" + seq + ",",
                  random.nextBoolean() ? "\"seq\":" + other + "," : "\"seq\":" + seq + ","));
      case OTHER_STREAM -> {
        TestStream foreign = new TestStream(5, "").events(13);
        String theirs = officer.line(foreign.line(seq));
        stream.lines.set(
            seq - 1, random.nextBoolean() ? theirs : theirs.replace(foreign.id, stream.id));
      }
      case SIGNED_RECORD -> {
        int signed = SIGNED.get(random.nextInt(SIGNED.size()));
        stream.lines.set(signed - 1, officer.line(stream.line(signed)));
      }
      case NEIGHBOUR_REWRITTEN -> stream.edit(other, "\"amount\":", "\"amount\":9");
      case VERSION_ONE -> stream.edit(seq, "\"v\":2", "\"v\":1");
      case NO_KEY_TRUSTED -> {}
    }
  }

  /** Changes a record, and has the erasure key join it to the rest by erasing the next. */
  private void bridge(TestStream stream, int seq) throws IOException {
    String before = stream.hashOf(seq);
    stream.edit(seq, "\"amount\":", "\"amount\":9");
    stream.lines.set(
        seq, resigned(officer.line(stream.line(seq + 1)).replace(before, stream.hashOf(seq))));
  }

  private String resigned(String line) {
    JsonBuffer json =
        new JsonBuffer(1024).raw(line.replaceFirst(",\"sig\":.*", "}").getBytes(UTF_8));
    officer.key.signLine(json);
    return json.toString();
  }

  private StreamReport verify(TestStream stream, VerifyOptions options) throws IOException {
    return Verdicts.of(stream.writePlainTo(temp), options);
  }
}
