package dev.auditknot.trail.verify;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.List;
import java.util.Optional;

/** Any bytes give well-formed anchors or a refusal, and a good anchor before them is never lost. */
public final class AnchorFuzzer {
  private static final Anchor GOOD = new Anchor("a".repeat(32), 7, "b".repeat(64));
  private static final String JSON =
      "{\"stream\":\""
          + GOOD.stream()
          + "\",\"seq\":7,\"prev_hash\":\""
          + GOOD.prevHash()
          + "\"}\n";

  private AnchorFuzzer() {}

  public static void fuzzerTestOneInput(byte[] data) {
    String text = new String(data, ISO_8859_1);
    read(text)
        .ifPresent(
            anchors -> assertThat(anchors).isNotEmpty().allMatch(anchor -> anchor.seq() > 0));
    read("stream,seq,prev_hash,_raw\n" + text)
        .ifPresent(anchors -> assertThat(anchors).isNotEmpty());
    for (String header :
        List.of(
            "Transfer-Encoding: base64",
            "Transfer-Encoding: quoted-printable",
            "Type: text/html")) {
      read("Content-Type: text/plain\n\n" + JSON + "--b\nContent-" + header + "\n\n" + text)
          .ifPresent(anchors -> assertThat(anchors).startsWith(GOOD));
    }
    read(JSON + "{\"" + text).ifPresent(anchors -> assertThat(anchors).startsWith(GOOD));
    read("{\"" + text + "\n" + JSON).ifPresent(anchors -> assertThat(anchors).contains(GOOD));
  }

  private static Optional<List<Anchor>> read(String text) {
    try {
      return Optional.of(AnchorFile.read(new ByteArrayInputStream(text.getBytes(ISO_8859_1))));
    } catch (IOException refusal) {
      return Optional.empty();
    }
  }
}
