package dev.auditknot.agent.config;

import dev.auditknot.Delivery;
import java.util.List;

/** Which methods are audited, and what their records say. */
public final class SelectionOptions {
  static final Section SECTION = new Section("What is audited");

  /** Which methods of a package are audited. */
  public enum Coverage {
    ANNOTATED,
    PUBLIC,
    OFF
  }

  /** Which arguments a package's methods record unasked. */
  public enum Args {
    NONE,
    SCALARS
  }

  private static final ValueType<Delivery> MODES =
      new Keyword<>(List.of(Delivery.ASYNC, Delivery.DURABLE, Delivery.STRICT));

  /** Each item of a list is an entry of its own. */
  public static final IndexedOption<String> INCLUDE =
      SECTION.indexed(
          "include",
          Types.TEXT,
          "A package or a class (its public methods), or `Class#method`. Takes a list, and may be repeated.");

  public static final Option<Delivery> DELIVERY =
      SECTION.option(
          "delivery",
          MODES,
          "async",
          "`async` queues the event and goes on. `durable` returns once the record is on disk. `strict` runs the method only once a `pending` record is on disk, and throws otherwise.");
  public static final IndexedOption<Coverage> PACKAGE_AUDIT =
      SECTION.indexed(
          "package[P].audit",
          Keyword.of(Coverage.values()),
          "Which methods of the package are audited; by default the `annotated` ones. Subpackages inherit each `package` key, and the most specific wins.");
  public static final IndexedOption<List<String>> PACKAGE_EXCLUDE =
      SECTION.indexed(
          "package[P].exclude", Types.LIST, "Method names to leave out, like `get*,is*`.");
  public static final IndexedOption<Args> PACKAGE_ARGS =
      SECTION.indexed(
          "package[P].args",
          Keyword.of(Args.values()),
          "`scalars` records plain arguments by name; by default `none` are recorded.");
  public static final IndexedOption<Delivery> PACKAGE_DELIVERY =
      SECTION.indexed("package[P].delivery", MODES, "The package's `delivery`.");
  public static final RuleOptions METHOD =
      RuleOptions.add(
          SECTION,
          "method[C#m]",
          MODES,
          "Audits method `m` of class `C` or its subtypes under this action. `m` may hold `*` and a parameter list, or be `<init>`. Any key of a rule selects the method, and overrides that key of `@Audited`.");
  public static final RuleOptions ANNOTATION =
      RuleOptions.add(
          SECTION,
          "annotation[A]",
          MODES,
          "Audits the methods that carry annotation `A` under this action. Any key of the rule selects them.");

  private SelectionOptions() {}
}
