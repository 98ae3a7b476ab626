package dev.auditknot.agent.cli.input;

import dev.auditknot.agent.cli.console.CommandException;
import dev.auditknot.agent.cli.console.Messages;
import dev.auditknot.trail.export.Csv;
import dev.auditknot.trail.format.SystemAction;
import dev.auditknot.trail.query.Filter;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options that choose records, as a mixin. */
public final class FilterOptions {
  public static final List<String> OUTCOMES = List.of("success", "failure", "denied", "pending");

  @Option(names = "--actor", paramLabel = "ID", description = "Done by this actor or impersonator.")
  private List<String> actors = new ArrayList<>();

  @Option(
      names = "--action",
      paramLabel = "ACTION",
      description = "This action; * stands for any text, as in 'account.*'.")
  private List<String> actions = new ArrayList<>();

  @Option(
      names = "--outcome",
      paramLabel = "OUTCOME",
      split = ",",
      completionCandidates = Outcomes.class,
      description = "One of: ${COMPLETION-CANDIDATES}.")
  private @Nullable List<String> outcomes;

  @Option(
      names = "--resource",
      paramLabel = "ID",
      description = "Done to this resource: its id, its type, or TYPE:ID.")
  private List<String> resources = new ArrayList<>();

  @Option(names = "--tenant", paramLabel = "ID", description = "Of this tenant.")
  private List<String> tenants = new ArrayList<>();

  @Option(names = "--service", paramLabel = "NAME", description = "Of this service.")
  private List<String> services = new ArrayList<>();

  @Option(names = "--correlation-id", paramLabel = "ID", description = "Of this request.")
  private List<String> correlationIds = new ArrayList<>();

  @Option(
      names = "--where",
      paramLabel = "FIELD=VALUE",
      description = "Any field, as in detail.amount=250. Each --where must hold.")
  private List<String> wheres = new ArrayList<>();

  @Option(
      names = "--changed",
      paramLabel = "FIELD",
      description = "This field changed; * stands for any text, as in 'address.*'.")
  private List<String> changedFields = new ArrayList<>();

  @Option(names = "--old", paramLabel = "VALUE", description = "A field changed from this value.")
  private List<String> oldValues = new ArrayList<>();

  @Option(names = "--new", paramLabel = "VALUE", description = "A field changed to this value.")
  private List<String> newValues = new ArrayList<>();

  @Mixin private final TimeOptions times = new TimeOptions();

  @Option(names = "--system", description = "Also the agent's own records.")
  private boolean system;

  /** For help and shell completion. */
  static final class Outcomes implements Iterable<String> {
    @Override
    public Iterator<String> iterator() {
      return OUTCOMES.iterator();
    }
  }

  public Filter filter(PrintWriter err) {
    return ofTenants(narrow(ofAnyResource(err), resources, Filter::resource));
  }

  /** As they were typed. */
  public List<String> resources() {
    return decodedAll(resources);
  }

  public TimeOptions times() {
    return times;
  }

  /** Narrows a filter by {@code --tenant} alone. */
  public Filter ofTenants(Filter filter) {
    return narrow(filter, tenants, Filter::tenant);
  }

  /** Narrows a filter by {@code --service} alone. */
  public Filter ofServices(Filter filter) {
    return narrow(filter, services, (it, names) -> it.where("service", names));
  }

  /** All but {@code --resource} and {@code --tenant}. */
  public Filter ofAnyResource(PrintWriter err) {
    // Naming one of the agent's actions can only mean that its records are wanted.
    boolean named = actions.stream().anyMatch(one -> one.startsWith(SystemAction.PREFIX));
    Filter filter = times.narrow(system || named ? Filter.ALL.withSystem() : Filter.ALL);
    filter = narrow(filter, actions, Filter::action);
    filter = narrow(filter, outcomes(), Filter::outcome);
    filter = narrow(filter, actors, Filter::actor);
    filter = ofServices(filter);
    if (!changedFields.isEmpty() || !oldValues.isEmpty() || !newValues.isEmpty()) {
      filter =
          filter.changed(decodedAll(changedFields), decodedAll(oldValues), decodedAll(newValues));
    }
    filter = narrow(filter, correlationIds, (it, ids) -> it.where("correlation_id", ids));
    for (String where : wheres) {
      int equals = where.indexOf('=');
      if (equals < 1) {
        throw new CommandException(
            "--where takes FIELD=VALUE, as in detail.amount=250, and not '" + where + "'");
      }
      String field = field(where.substring(0, equals), err);
      filter = filter.where(field, decoded(where.substring(equals + 1)));
    }
    return filter;
  }

  /** A later release may add fields, so an unknown one is only warned of. */
  public static String field(String typed, PrintWriter err) {
    String field = decoded(typed).strip().replaceFirst("^\\.", "");
    if (field.matches("(?!detail\\.).*[!<>~]")) {
      throw new CommandException("--where tests only for equality; use jq for '" + field + "'");
    }
    if (field.startsWith("changes.")) {
      throw new CommandException(
          "changes is a list; select from it with --changed FIELD, --old VALUE and --new VALUE");
    }
    boolean known =
        field.startsWith("detail.")
            || Stream.concat(Csv.COLUMNS.stream(), Stream.of("audit", "v", "sig"))
                .anyMatch(name -> name.equals(field) || name.startsWith(field + "."));
    if (!known) {
      Messages.say(
          err,
          "records have no field '"
              + field
              + "'; fields are like actor.id, error.kind, detail.NAME");
    }
    return List.of("actor", "actor.impersonator", "resource").contains(field)
        ? field + ".id"
        : field;
  }

  private List<String> outcomes() {
    if (outcomes == null) {
      return List.of();
    }
    List<String> clean =
        outcomes.stream().map(one -> one.strip().toLowerCase(Locale.ROOT)).toList();
    if (clean.isEmpty() || !OUTCOMES.containsAll(clean)) {
      throw new CommandException(
          "--outcome takes "
              + String.join(", ", OUTCOMES)
              + ", and not '"
              + String.join(",", outcomes)
              + "'");
    }
    return clean;
  }

  private static List<String> decodedAll(List<String> values) {
    return values.stream().map(FilterOptions::decoded).toList();
  }

  private static Filter narrow(
      Filter filter, List<String> values, BiFunction<Filter, String[], Filter> by) {
    return values.isEmpty() ? filter : by.apply(filter, decodedAll(values).toArray(String[]::new));
  }

  /**
   * A value that the JVM could not decode would match nothing, and that would pass for an answer.
   */
  private static String decoded(String value) {
    if (value.indexOf('\ufffd') >= 0 && !"UTF-8".equals(System.getProperty("sun.jnu.encoding"))) {
      throw new CommandException(
          "'"
              + value
              + "' lost characters on its way in; text outside ASCII needs a locale such as LC_ALL=C.UTF-8");
    }
    return value;
  }
}
