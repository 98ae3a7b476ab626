package dev.auditknot.agent.capture;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.auditknot.Delivery;
import dev.auditknot.agent.event.Event;
import dev.auditknot.agent.event.Slot;
import dev.auditknot.agent.plan.MethodPlan;
import dev.auditknot.trail.format.Format;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;

class ArbitraryValuesTest {
  private static final ObjectMapper JSON =
      new ObjectMapper()
          .enable(JsonParser.Feature.STRICT_DUPLICATE_DETECTION)
          .enable(
              DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS,
              DeserializationFeature.FAIL_ON_TRAILING_TOKENS);
  private static final Pattern RAW_CONTROL =
      Pattern.compile("[\\p{Cc}\\u2028\\u2029\\u061c\\u200e\\u200f\\u202a-\\u202e\\u2066-\\u2069]");

  private final ListQueue queue = new ListQueue("text.max-length=30000,error.message=true");

  @Property(tries = 300, seed = "20261220")
  void recordIsOneLineOfJsonThatDecodesToWhatWasGivenUnlessMarkedAsCut(
      @ForAll("texts") String id, @ForAll("valueLists") List<Object> values) throws IOException {
    List<String> names = IntStream.range(0, values.size()).mapToObj(i -> "d" + i).toList();

    JsonNode record = call("pay", names, id, values);

    List<String> cut = new ArrayList<>();
    record.path("truncated").forEach(field -> cut.add(field.asText()));
    assertHolds(record.at("/actor/id"), id, cut.contains("actor.id"));
    assertHolds(record.at("/error/message"), id, cut.contains("error.message"));
    for (int i = 0; i < values.size(); i++) {
      assertHolds(record.at("/detail/d" + i), values.get(i), cut.contains("detail.d" + i));
    }
  }

  @Property(tries = 100, seed = "20261220")
  void anyNamesGiveValidJson(@ForAll("texts") String action, @ForAll("nameSets") Set<String> names)
      throws IOException {
    JsonNode record = call(action, names, action, Collections.nCopies(names.size(), action));

    assertHolds(
        record.get("action"), action, record.path("truncated").toString().contains("\"action\""));
  }

  @Example
  void everyCharacterDecodesToItself() throws IOException {
    for (int first = 0; first <= Character.MAX_VALUE; first += 0x1000) {
      String text =
          IntStream.range(first, first + 0x1000)
              .mapToObj(Character::toString)
              .collect(Collectors.joining());
      assertHolds(call("pay", List.of("d"), "", List.of(text)).at("/detail/d"), text, false);
    }
  }

  @Example
  void recordIsKeptWhenEvenTheNamesOfItsDetailsDoNotFit() throws IOException {
    String worst = "\0".repeat(40_000);
    List<String> names = IntStream.range(0, 200).mapToObj(i -> i + worst).toList();

    JsonNode record = call(worst, names, worst, Collections.nCopies(names.size(), worst));

    assertThat(record.has("detail")).isFalse();
    assertThat(record.get("truncated").toString()).containsOnlyOnce("\"detail\"");
  }

  @Provide
  Arbitrary<String> texts() {
    Arbitrary<String> piece =
        Arbitraries.oneOf(
            Arbitraries.integers().between(0, Character.MAX_CODE_POINT).map(Character::toString),
            Arbitraries.integers().between(0, 0xff).map(Character::toString),
            Arbitraries.of(
                "\"",
                "\\",
                "\r\n",
                "\u202e",
                "\u2028",
                "\ud800",
                "\udc00",
                "\ud83d\ude00",
                "\"},\"x\":{"));
    return Combinators.combine(piece.list().ofMaxSize(8), Arbitraries.of(1, 1, 1, 1, 100, 6000))
        .as((pieces, times) -> String.join("", pieces).repeat(times));
  }

  @Provide
  Arbitrary<Set<String>> nameSets() {
    return texts().set().ofMaxSize(12);
  }

  @Provide
  Arbitrary<List<Object>> valueLists() {
    Arbitrary<Object> scalar =
        Arbitraries.<Object>oneOf(
                texts(),
                Arbitraries.longs(),
                Arbitraries.shorts(),
                Arbitraries.of(true, false),
                Arbitraries.longs().map(Double::longBitsToDouble),
                Arbitraries.bigDecimals(),
                Arbitraries.bigIntegers())
            .injectNull(0.05);
    return Arbitraries.<Object>oneOf(scalar, scalar.list().ofMaxSize(5).map(ArrayList::new))
        .list()
        .ofMaxSize(6);
  }

  private JsonNode call(String action, Collection<String> names, String id, List<Object> values)
      throws IOException {
    MethodPlan plan = ListQueue.plan(action, Delivery.ASYNC, names);
    CallSite site = queue.capture.site(plan, null);
    Object[] given = Stream.concat(Stream.of(id, id, id), values.stream()).toArray();
    Object[] arguments =
        IntStream.of(Slot.wholeArguments(plan, Slot.allOf(plan))).mapToObj(i -> given[i]).toArray();
    site.exit(site.enter(null, arguments), null, null, new IllegalStateException(id));

    Event event = queue.events.remove(0);
    byte[] bytes = ListQueue.json(event);
    assertThat(bytes.length - "{}".length()).isLessThanOrEqualTo(Format.MAX_BODY_BYTES);
    assertThat(Arrays.equals(ListQueue.json(event), bytes)).as("written again").isTrue();
    String line = UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
    assertThat(RAW_CONTROL.matcher(line).find()).as("raw control").isFalse();
    JsonNode record = JSON.readTree(line);
    assertThat(event.weightBytes()).isGreaterThan(2 * characters(record.path("detail")));
    return record;
  }

  private static int characters(JsonNode node) {
    return node.isTextual()
        ? node.asText().length()
        : node.valueStream().mapToInt(ArbitraryValuesTest::characters).sum();
  }

  private static void assertHolds(JsonNode node, Object given, boolean cut) {
    if (given instanceof List<?> list) {
      assertThat(node.isArray()).isTrue();
      assertThat(node.size()).isBetween(cut ? 0 : list.size(), list.size());
      for (int i = 0; i < node.size(); i++) {
        assertHolds(node.get(i), list.get(i), cut);
      }
    } else if (given instanceof String text) {
      String expected = text.replaceAll("\\p{Cs}", "\ufffd");
      assertThat(cut ? expected.startsWith(node.textValue()) : expected.equals(node.textValue()))
          .isTrue();
    } else if (given instanceof Double number && !Double.isFinite(number)) {
      assertThat(node.textValue()).isEqualTo(number.toString());
    } else if (given instanceof Number) {
      assertThat(node.isNumber()).isTrue();
      assertThat(node.decimalValue()).isEqualByComparingTo(given.toString());
    } else {
      assertThat(node.toString()).isEqualTo(String.valueOf(given));
    }
  }
}
