package dev.auditknot.agent.frameworks.hibernate;

import dev.auditknot.Redaction;
import dev.auditknot.agent.config.IndexedOption;
import dev.auditknot.agent.config.Keyword;
import dev.auditknot.agent.config.Option;
import dev.auditknot.agent.config.OptionException;
import dev.auditknot.agent.config.Options;
import dev.auditknot.agent.config.Section;
import dev.auditknot.agent.config.Types;
import java.util.List;
import java.util.function.Consumer;

/** Which entities get records, and what those hold. */
public final class EntityOptions {
  public static final Section SECTION = new Section("Entities");

  /** How much a record says of each field. */
  public enum EntityAudit {
    NONE,
    NAMES,
    VALUES
  }

  static final String WHEN = "entity.audit";

  public static final Option<EntityAudit> AUDIT =
      SECTION.option(
          WHEN,
          Keyword.of(EntityAudit.values()),
          "none",
          "Records `entity.create`, `entity.update` and `entity.delete` for Hibernate's entities. `names` tells which fields changed. `values` also tells from what to what, which puts personal data into the trail.");
  public static final Option<List<String>> INCLUDE =
      SECTION.option(
          "entity.include",
          Types.LIST,
          "",
          "Packages or classes. If any is given, only their entities are recorded.");
  public static final Option<List<String>> EXCLUDE =
      SECTION.option(
          "entity.exclude", Types.LIST, "", "Packages or classes whose entities are not recorded.");
  public static final IndexedOption<List<String>> FIELDS =
      SECTION.indexed(
          "entity[C].exclude",
          Types.LIST,
          "Fields to leave out, like `notes` or `address.street`. `C` is the entity's class, a superclass of it, or its JPA name.");
  public static final IndexedOption<Redaction> REDACT =
      SECTION.indexed(
          "entity[C].redact.NAME",
          Keyword.of(Redaction.values()),
          "The redaction of the field `NAME`. `none` shows one that is hidden by default.");

  static {
    SECTION.check(new NeedAudit());
  }

  private EntityOptions() {}

  private static final class NeedAudit implements Consumer<Options> {
    @Override
    public void accept(Options options) {
      if (options.get(AUDIT) != EntityAudit.NONE) {
        return;
      }
      for (Option<List<String>> option : List.of(INCLUDE, EXCLUDE)) {
        if (!options.get(option).isEmpty()) {
          throw idle(options.origin(option), option);
        }
      }
      for (IndexedOption<?> option : List.<IndexedOption<?>>of(FIELDS, REDACT)) {
        if (!options.entries(option).isEmpty()) {
          throw idle(options.entries(option).get(0).origin(), option);
        }
      }
    }

    private static OptionException idle(String origin, Object option) {
      return OptionException.noEffect(origin, option, AUDIT + "=names or values");
    }
  }
}
