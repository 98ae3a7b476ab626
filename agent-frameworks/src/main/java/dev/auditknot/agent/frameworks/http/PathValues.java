package dev.auditknot.agent.frameworks.http;

import dev.auditknot.Redaction;
import dev.auditknot.agent.event.Details;
import dev.auditknot.agent.frameworks.http.RouteVariables.Variable;
import dev.auditknot.agent.value.SecretNames;
import dev.auditknot.agent.value.Values;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** What {@code http.path-values} adds to a request's record. The values are snapshots. */
record PathValues(@Nullable String type, @Nullable Object id, Details details) {
  static final PathValues NONE = new PathValues(null, null, Details.NONE);

  /**
   * @param location that of an answer 201
   * @param isCredential whether the request has brought a text as a credential
   */
  static PathValues of(
      @Nullable String route,
      String path,
      @Nullable String location,
      Values values,
      Predicate<String> isCredential) {
    List<Variable> variables = new ArrayList<>();
    if (route != null) {
      variables.addAll(RouteVariables.of(route, path));
    }
    Variable created = location == null ? null : created(location, variables);
    if (created != null) {
      variables.add(created);
    }
    Set<String> secrets = secrets(variables, values.secretNames(), isCredential);
    Details details = Details.NONE;
    for (int i = 0; i < variables.size(); i++) {
      Variable variable = variables.get(i);
      String value = variable.value();
      Redaction redaction = secrets.contains(value) ? Redaction.REDACT : null;
      if (value == null || value.isEmpty()) {
        continue;
      } else if (i == variables.size() - 1) {
        String type = Objects.requireNonNullElse(variable.after(), variable.name());
        return new PathValues(type, values.id(value, redaction), details);
      }
      details = details.with(variable.name(), values.detail(value, redaction));
    }
    return new PathValues(null, null, details);
  }

  /** In {@code /tokens/{id}} only the segment before the variable tells of the secret. */
  private static Set<String> secrets(
      List<Variable> variables, SecretNames names, Predicate<String> isCredential) {
    Set<String> secrets = new HashSet<>();
    for (Variable variable : variables) {
      String value = variable.value();
      String after = variable.after();
      if (value != null
          && (names.occurIn(variable.name())
              || (after != null && names.occurIn(after))
              || isCredential.test(value))) {
        secrets.add(value);
      }
    }
    return secrets;
  }

  /** Null unless the location ends in a plain word and an id that is news. */
  private static @Nullable Variable created(String location, List<Variable> ofRoute) {
    String path = location.split("[?#]", -1)[0].replaceFirst("^([a-zA-Z][\\w+.-]*:)?//[^/]*", "");
    List<String> segments = RouteVariables.segments(path);
    if (segments.size() < 2) {
      return null;
    }
    String type = segments.get(segments.size() - 2);
    String id = segments.get(segments.size() - 1);
    for (Variable variable : ofRoute) {
      if (type.equals(variable.value())
          || (type.equals(variable.after()) && id.equals(variable.value()))) {
        return null;
      }
    }
    boolean word = Character.isLetter(type.charAt(0)) && Paths.masked(type).equals(type);
    return word ? new Variable(type, type, id) : null;
  }
}
