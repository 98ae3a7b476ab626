package dev.auditknot.agent.view;

import static dev.auditknot.agent.cli.input.FilterOptions.OUTCOMES;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.auditknot.agent.cli.console.CommandException;
import dev.auditknot.agent.cli.input.TimeOptions;
import dev.auditknot.trail.format.SystemAction;
import dev.auditknot.trail.query.Filter;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The filters in the page's address. They can only narrow what the command line allows.
 *
 * @param history whether one resource's history is asked for
 */
record Question(List<Term> terms, boolean history) {
  static final Question NONE = new Question(List.of(), false);
  private static final int MAX_TERMS = 30;

  /** One filter. */
  record Term(Field field, String value) {
    String shown() {
      if (field == Field.SYSTEM) {
        return "the agent's own records";
      }
      boolean time = field == Field.SINCE || field == Field.UNTIL;
      if (time && value.matches("\\d+[dh]")) {
        String unit = value.endsWith("d") ? " days ago" : " hours ago";
        return value.substring(0, value.length() - 1) + unit;
      }
      return Text.of(
          time ? value.replaceFirst("(?<=\\d)T", " ").replaceFirst("(\\.000)?Z$", "") : value, 200);
    }
  }

  /** The names and values of a query string, in their order. */
  static List<Map.Entry<String, String>> pairs(@Nullable String query) {
    try {
      return Stream.of(Objects.requireNonNullElse(query, "").split("&", -1))
          .filter(pair -> pair.contains("="))
          .map(pair -> pair.split("=", 2))
          .map(
              pair ->
                  Map.entry(URLDecoder.decode(pair[0], UTF_8), URLDecoder.decode(pair[1], UTF_8)))
          .toList();
    } catch (IllegalArgumentException e) {
      throw new Refusal("The address is damaged: a % in it is not followed by two hex digits.");
    }
  }

  /**
   * A form sends the question so far as {@code keep}, and the builder a {@code field} and a {@code
   * value}.
   */
  static Question parse(@Nullable String query) {
    Question question = NONE;
    String chosen = "";
    for (Map.Entry<String, String> pair : pairs(query)) {
      String value = pair.getValue();
      switch (pair.getKey()) {
        case "keep" -> question = parse(value.replace("keep=", "kept="));
        case "view" -> question = new Question(question.terms, value.equals("history"));
        case "field" -> chosen = value;
        case "value" -> question = question.with(Field.of(chosen), value);
        case "skip", "kind" -> {}
        default -> question = question.with(Field.of(pair.getKey()), value);
      }
    }
    return question;
  }

  /** An empty value adds nothing. */
  Question with(Field field, String value) {
    Term term = new Term(field, field.isSingle() ? value.strip() : value);
    if (term.value().isEmpty() || terms.contains(term)) {
      return this;
    } else if (terms.size() >= MAX_TERMS) {
      throw new Refusal("There are more than " + MAX_TERMS + " filters. Remove some.");
    }
    Stream<Term> kept = terms.stream().filter(old -> !field.isSingle() || old.field() != field);
    return new Question(Stream.concat(kept, Stream.of(term)).toList(), history);
  }

  Question without(Term term) {
    return new Question(
        terms.stream().filter(other -> !other.equals(term)).toList(),
        history && term.field() != Field.RESOURCE);
  }

  Question without(Field field) {
    return new Question(terms.stream().filter(term -> term.field() != field).toList(), history);
  }

  /** Replaces the period by a span up to now, such as 7d. An empty span means all time. */
  Question lately(String span) {
    return without(Field.SINCE).without(Field.UNTIL).with(Field.SINCE, span);
  }

  Question asHistory(boolean value) {
    return new Question(terms, value);
  }

  List<String> values(Field field) {
    return terms.stream().filter(term -> term.field() == field).map(Term::value).toList();
  }

  String query() {
    return Stream.concat(
            history ? Stream.of("view=history") : Stream.empty(),
            terms.stream()
                .map(term -> term.field().key() + "=" + URLEncoder.encode(term.value(), UTF_8)))
        .collect(Collectors.joining("&"));
  }

  String link() {
    return terms.isEmpty() ? "./" : "./?" + query();
  }

  /** As options, for the access log. */
  List<String> arguments() {
    return Stream.concat(
            history ? Stream.of("--history") : Stream.empty(),
            terms.stream().flatMap(term -> Stream.of("--" + term.field().key(), term.value())))
        .toList();
  }

  /** For whoever gets an export, to whom "7d" would mean nothing. */
  List<String> selection() {
    List<String> words = new ArrayList<>();
    for (Field field : Field.values()) {
      if (!values(field).isEmpty()) {
        boolean time = field == Field.SINCE || field == Field.UNTIL;
        words.add(
            field.key()
                + " "
                + (time
                    ? time(field)
                    : String.join(field == Field.WHERE ? " and " : " or ", values(field))));
      }
    }
    return words;
  }

  @Nullable Instant time(Field field) {
    try {
      return new TimeOptions().read(field.label, values(field).stream().findFirst().orElse(null));
    } catch (CommandException e) {
      throw new Refusal(String.valueOf(e.getMessage()));
    }
  }

  /** As in {@code query}: every field must match, by any of its values. */
  Filter narrow(Filter scope) {
    boolean system =
        !values(Field.SYSTEM).isEmpty()
            || values(Field.ACTION).stream()
                .anyMatch(action -> action.startsWith(SystemAction.PREFIX));
    Filter filter = system ? scope.withSystem() : scope;
    for (Field field : Field.values()) {
      if (!values(field).isEmpty()) {
        filter = narrow(filter, field, values(field).toArray(String[]::new));
      }
    }
    return filter;
  }

  private Filter narrow(Filter filter, Field field, String[] values) {
    return switch (field) {
      case ACTOR -> filter.actor(values);
      case ACTION -> filter.action(values);
      case RESOURCE -> filter.resource(values);
      case OUTCOME -> filter.outcome(outcomes(values));
      case CHANGED, OLD, NEW ->
          filter.changed(values(Field.CHANGED), values(Field.OLD), values(Field.NEW));
      case CORRELATION_ID -> filter.where("correlation_id", values);
      case SERVICE -> filter.where("service", values);
      case TENANT -> filter.tenant(values);
      case WHERE -> where(filter, values);
      case SINCE -> filter.since(requireNonNull(time(field)));
      case UNTIL -> filter.until(requireNonNull(time(field)));
      case SEARCH -> search(filter, values[0]);
      case SYSTEM -> filter;
    };
  }

  private static String[] outcomes(String[] values) {
    if (!OUTCOMES.containsAll(List.of(values))) {
      throw new Refusal("An outcome is one of " + String.join(", ", OUTCOMES) + ".");
    }
    return values;
  }

  private static Filter where(Filter all, String[] conditions) {
    Filter filter = all;
    for (String condition : conditions) {
      int equals = condition.indexOf('=');
      if (equals < 1) {
        throw new Refusal(
            "Write a filter on any field as its name and value, like detail.amount=250.");
      }
      filter =
          filter.where(condition.substring(0, equals).strip(), condition.substring(equals + 1));
    }
    return filter;
  }

  private static Filter search(Filter filter, String text) {
    List<String> one = List.of(text);
    return Stream.of(
            // One or two characters are part of nearly every record.
            text.length() > 2 ? filter.containing(text) : filter.actor(text),
            filter.action("*" + text + "*"),
            filter.resource(text, text.replaceFirst(" ", ":")),
            filter.changed(text),
            filter.changed(List.of(), one, List.of()),
            filter.changed(List.of(), List.of(), one),
            filter.where("actor.label", text),
            filter.where("correlation_id", text),
            filter.where("trace_id", text),
            filter.where("remote_addr", text),
            filter.where("event_id", text))
        .reduce(Filter::or)
        .orElseThrow();
  }
}
