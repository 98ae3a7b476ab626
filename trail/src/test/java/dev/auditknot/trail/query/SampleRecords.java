package dev.auditknot.trail.query;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;

/** Single records with any fields, which chain to nothing. */
public final class SampleRecords {
  public static final String STREAM = "5f".repeat(16);
  public static final String PREV_HASH = "7e".repeat(32);

  private SampleRecords() {}

  /** The fields from {@code action} on are JSON with backticks for quotes. */
  public static TrailRecord with(String fields) throws IOException {
    String line =
        "{`audit`:true,`v`:1,`stream`:`%s`,`seq`:42,`event_id`:`e-1`,`ts`:`2026-03-01T09:00:00.123Z`,`service`:`bank`,%s,`prev_hash`:`%s`}"
            .formatted(STREAM, fields, PREV_HASH);
    return TrailRecord.parse(line.replace('`', '"').getBytes(UTF_8));
  }

  /** One of each form, and two elements that are no changes. */
  public static TrailRecord withChanges() throws IOException {
    return with(
        "`action`:`entity.update`,`outcome`:`success`,`actor`:{`type`:`system`},`changes`:["
            + "{`field`:`address.city`,`old`:`Oslo`,`new`:null},{`field`:`price`,`old`:1.50,`new`:2},"
            + "{`field`:`tags`,`added`:[`vip`],`removed`:[]},{`field`:`pin`,`redacted`:true},`{\\`field`,{}]");
  }
}
