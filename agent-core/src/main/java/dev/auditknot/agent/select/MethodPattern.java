package dev.auditknot.agent.select;

import dev.auditknot.agent.classfile.MethodInfo;
import dev.auditknot.agent.config.OptionException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What follows the {@code #} of a rule.
 *
 * @param parameters type names, simple or qualified; null for every overload
 */
record MethodPattern(Glob name, @Nullable List<String> parameters) {
  private static final String CONSTRUCTOR = "<init>";

  /** More than any pattern's length, which options limit. */
  private static final int RANK = 1 << 24;

  static MethodPattern parse(String text, String origin) {
    int open = text.indexOf('(');
    String name = (open < 0 ? text : text.substring(0, open)).strip();
    Glob glob = name.equals(CONSTRUCTOR) ? new Glob(name) : Glob.parse(name, origin);
    if (open < 0) {
      return new MethodPattern(glob, null);
    }
    if (!text.endsWith(")")) {
      throw new OptionException(
          origin, OptionException.quote(text) + " must end with the ) of its parameter list");
    }
    String list = withoutTypeArguments(text.substring(open + 1, text.length() - 1));
    List<String> parameters = new ArrayList<>();
    for (String parameter : list.isBlank() ? new String[0] : list.split(",", -1)) {
      parameters.add(parameterType(parameter.strip(), origin));
    }
    return new MethodPattern(glob, parameters);
  }

  boolean isExact() {
    return name.isExact();
  }

  /** Higher for a pattern that says more. */
  int specificity() {
    return (name.isExact() ? 2 * RANK : 0) + (parameters == null ? 0 : RANK) + name.literalLength();
  }

  /**
   * A wildcard takes in neither constructors nor the methods of {@code Object}.
   *
   * @param sourceName counts as well as the name in the class file
   */
  boolean matches(MethodInfo method, String sourceName) {
    if (!(name.matches(method.name()) || name.matches(sourceName))
        || (!name.isExact() && (method.isConstructor() || Generated.isObjectMethod(method)))) {
      return false;
    }
    if (parameters == null) {
      return true;
    }
    List<String> actual = MethodInfo.parameterTypes(method.descriptor());
    boolean same = actual.size() == parameters.size();
    for (int i = 0; same && i < actual.size(); i++) {
      same = ("." + Names.key(actual.get(i))).endsWith("." + parameters.get(i));
    }
    return same;
  }

  private static String parameterType(String text, String origin) {
    String type = text.endsWith("...") ? text.substring(0, text.length() - 3) + "[]" : text;
    int end = type.length();
    while (type.startsWith("[]", end - 2)) {
      end -= 2;
    }
    String element = type.substring(0, end).strip();
    if (!Names.isQualified(element)) {
      throw new OptionException(
          origin,
          OptionException.quote(text)
              + " is not a type; list only the parameters' types, like (String,long[])");
    }
    return Names.key(element) + type.substring(end);
  }

  /** Unbalanced brackets stay, so that the type is refused. */
  private static String withoutTypeArguments(String list) {
    StringBuilder erased = new StringBuilder();
    int depth = 0;
    for (int i = 0; i < list.length(); i++) {
      char c = list.charAt(i);
      if (c == '<') {
        depth++;
      } else if (c == '>' && depth > 0) {
        depth--;
      } else if (depth == 0) {
        erased.append(c);
      }
    }
    return depth == 0 ? erased.toString() : list;
  }
}
