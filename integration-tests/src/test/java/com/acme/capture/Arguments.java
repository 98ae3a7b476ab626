package com.acme.capture;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.auditknot.ActorId;
import dev.auditknot.Audited;
import dev.auditknot.Detail;
import dev.auditknot.Redaction;
import dev.auditknot.ResourceId;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Date;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.UUID;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** Passes values of every kind, and reads them by every kind of path. */
public final class Arguments {
  public static final String HOSTILE =
      "a\r\n{\"audit\":true,\"action\":\"forged\"}\n\0\"\\\u001b[31mred\u001b]0;title\u0007\u009b1m\u202e\u2028\ud800z";
  public static final String SECRET = "correct-horse-9876";

  record Card(String number, String cardPassword) {}

  static final class Order {
    private final Card card = new Card("4111111111111111", SECRET);
    private final Map<String, String> headers = Map.of("X-Id", "7");
    private final Card spare = null;

    Optional<Card> getPayment() {
      return Optional.of(card);
    }

    boolean isRush() {
      return true;
    }

    String getBroken() {
      throw new IllegalStateException(SECRET);
    }
  }

  @Audited(action = "known")
  static void known(@Detail Object value) {}

  @Audited(
      action = "trap",
      details = {"size=value|length", "print=value|fingerprint"})
  static void trap(@Detail Object value) {}

  @Audited(action = "huge")
  static void huge(
      @ActorId String user,
      @Detail Object text,
      @Detail Object many,
      @Detail Object wide,
      @Detail int small) {}

  @Audited(action = "hostile")
  static void hostile(@ActorId String user, @Detail String text) {}

  @Audited(action = "mutate")
  static void mutate(@Detail List<String> list, @Detail int[] array, @Detail StringBuilder text) {
    list.clear();
    array[0] = 0;
    text.setLength(0);
  }

  @Audited(
      action = "paths",
      details = {
        "field=order.card.number|mask", "getter=arg0.payment.number|length", "flag=order.rush",
            "key=order.headers.X-Id",
        "none=order.spare.number", "broken=order.broken", "last=order.card.cardPassword",
            "file=file.fileName.absolute"
      })
  static void paths(@ActorId Order order, Path file) {}

  @Audited(
      action = "redact",
      details = {
        "redact=value|redact",
        "mask=value|mask",
        "length=value|length",
        "fingerprint=value|fingerprint",
        "hmac=value|hmac"
      })
  static void redact(Object value) {}

  @Audited(action = "names")
  static void names(
      @ResourceId String resetToken,
      @Detail String newPassword,
      @Detail("pw") String password,
      @Detail("API_KEY") String key,
      @Detail char[] typed,
      @Detail byte[] blob,
      @Detail(redact = Redaction.NONE) int tokenCount,
      @Detail String tokenizer) {}

  public static void main(String[] arguments) {
    Stream.of(
            true,
            'c',
            (byte) 1,
            -2.5f,
            Double.NaN,
            Long.MIN_VALUE,
            new BigDecimal("19.99"),
            BigInteger.TEN.pow(20),
            TimeUnit.DAYS,
            new UUID(1, 2),
            LocalDate.of(2026, 1, 2),
            new Date(0),
            Duration.ofSeconds(90),
            Optional.of("x"),
            Optional.empty(),
            OptionalInt.of(3),
            new long[] {1, 2},
            Arrays.asList("a", null, Optional.of(1)))
        .forEach(Arguments::known);
    Traps.all().forEach(Arguments::trap);
    huge(
        "u".repeat(100_000),
        "x".repeat(5_000_000),
        new int[5_000_000],
        Collections.nCopies(90, "\0".repeat(600)).toArray(),
        1);
    hostile(HOSTILE, HOSTILE);
    mutate(new ArrayList<>(List.of("a")), new int[] {1}, new StringBuilder("b"));
    paths(new Order(), Path.of("a"));
    Stream.of(SECRET, SECRET.toCharArray(), SECRET.getBytes(UTF_8), List.of(SECRET, 12345))
        .forEach(Arguments::redact);
    names(SECRET, SECRET, SECRET, SECRET, SECRET.toCharArray(), SECRET.getBytes(UTF_8), 3, "words");
  }
}
