package dev.auditknot.agent.value;

import dev.auditknot.Redaction;
import dev.auditknot.agent.plan.Condition;
import dev.auditknot.agent.plan.MethodPlan;
import dev.auditknot.agent.plan.ValuePath;
import dev.auditknot.agent.warn.Warnings;
import java.lang.reflect.InvocationTargetException;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One path of one method, with its root and its redaction worked out once. */
public final class PathReader {
  /** What all readers share. */
  public record Tools(Values values, Members members, Warnings warnings) {}

  /** In place of a value that a path could not reach. */
  private static final Object NOT_READ = new Object();

  private final Tools tools;
  private final String source;
  private final ValuePath path;
  private final Members.Property[] properties;
  private final int argument;
  private final boolean isId;
  private final @Nullable Redaction redaction;
  private final int plainChars;

  /** Spares later calls the making of a message. A race only makes it twice. */
  private boolean warnedOfId;

  /**
   * @param detailName null for the path of an id
   */
  @SuppressWarnings("ReferenceEquality") // An equal path may be that of another id.
  public PathReader(Tools tools, MethodPlan plan, ValuePath path, @Nullable String detailName) {
    this.tools = tools;
    this.source = plan.source();
    this.path = path;
    this.properties = new Members.Property[path.properties().size()];
    for (int i = 0; i < properties.length; i++) {
      properties[i] = tools.members.property(path.properties().get(i));
    }
    this.argument = path.argumentIndex(plan.parameterNames());
    this.isId = detailName == null;
    boolean secret = tools.values.secretNames().hide(plan, path, detailName);
    boolean isActor = isId && path == plan.actor() && path.redaction() == null;
    this.redaction =
        secret ? Redaction.REDACT : isActor ? tools.values.actorRedaction() : path.redaction();
    this.plainChars = tools.values.plainChars(isId, redaction);
    if (secret && isId) {
      warn(
          "looks like a secret, so that id is written as [redacted]; end the path with |fingerprint, |hmac or |none");
    }
  }

  /** For {@link Values#isPlain}. */
  public int plainChars() {
    return plainChars;
  }

  /** The snapshot of a path that starts at an argument, which may be {@link Snapshots#ABSENT}. */
  public @Nullable Object fromArguments(@Nullable Object @Nullable [] arguments) {
    return argument < 0 || arguments == null
        ? unreadable("it names no parameter; compile with -parameters, or count from arg0")
        : arguments[argument] == Snapshots.ABSENT ? Snapshots.ABSENT : from(arguments[argument]);
  }

  /** The snapshot, given the object at the path's root. */
  public @Nullable Object from(@Nullable Object root) {
    Object value = properties.length == 0 ? root : follow(root);
    if (Values.isPlain(value, plainChars)) {
      return value;
    } else if (value == NOT_READ) {
      return Snapshots.UNREADABLE;
    }
    return isId ? id(value) : tools.values.detail(value, redaction);
  }

  /**
   * Whether the value at this path passes the test; null, with a warning, if that cannot be told.
   */
  public @Nullable Boolean passes(Condition test, @Nullable Object root) {
    Object value = Scalars.unwrap(follow(root));

    Boolean equal = value == NOT_READ ? null : Scalars.equal(value, test.literal());
    if (equal == null) {
      tools.warnings.once(
          source
              + " is recorded as pending, because '"
              + test
              + "' cannot be tested"
              + (value == null || value == NOT_READ
                  ? ""
                  : " on a "
                      + Scalars.typeName(value)
                      + "; compare it with a literal of its own type"));
      return null;
    }
    return equal != test.negated();
  }

  private @Nullable Object follow(@Nullable Object root) {
    Object value = root;
    try {
      for (Members.Property property : properties) {
        Object owner = value instanceof Optional<?> optional ? optional.orElse(null) : value;
        value = owner == null ? null : property.read(owner);
      }
    } catch (NoSuchFieldException e) {
      unreadable(String.valueOf(e.getMessage()));
      return NOT_READ;
    } catch (Throwable e) {
      Throwable cause = e.getClass() == InvocationTargetException.class ? e.getCause() : e;
      if (cause instanceof InterruptedException) {
        Thread.currentThread().interrupt();
      }
      // Not its message, which may hold a secret.
      unreadable("a getter threw " + Objects.requireNonNullElse(cause, e).getClass().getName());
      return NOT_READ;
    }
    return value;
  }

  private @Nullable Object id(@Nullable Object value) {
    Object id = tools.values.id(value, redaction);
    if (id != value && !warnedOfId && value != null && value.getClass().getTypeName().equals(id)) {
      warnedOfId = true;
      warn(
          "gives a "
              + id
              + ", so that id is only its type's name; name a property that holds a string or a number");
    }
    return id;
  }

  private String unreadable(String reason) {
    warn("is written as [unreadable]: " + reason);
    return Snapshots.UNREADABLE;
  }

  private void warn(String problem) {
    tools.warnings.once("the path '" + path + "' of " + source + " " + problem);
  }
}
