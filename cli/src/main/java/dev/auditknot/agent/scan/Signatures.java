package dev.auditknot.agent.scan;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Takes apart the generic signatures of class files, such as {@code Ljava/util/List<TT;>;}. */
final class Signatures {
  private Signatures() {}

  /** The types that stand one after another from this index up to a closing bracket. */
  static List<String> typesFrom(String signature, int start) {
    List<String> types = new ArrayList<>();
    int at = start;
    while (")>".indexOf(signature.charAt(at)) < 0) {
      int end = end(signature, at);
      types.add(signature.substring(at, end));
      at = end;
    }
    return types;
  }

  static String result(String methodSignature) {
    int start = methodSignature.indexOf(')') + 1;
    return methodSignature.substring(start, end(methodSignature, start));
  }

  /** The binary name, or null for what is no class. */
  static @Nullable String className(String type) {
    if (!type.startsWith("L")) {
      return null;
    }
    StringBuilder name = new StringBuilder();
    int depth = 0;
    for (int i = 1; i < type.length() - 1; i++) {
      char c = type.charAt(i);
      depth += c == '<' ? 1 : 0;
      if (depth == 0) {
        name.append(c == '.' ? '$' : c);
      }
      depth -= c == '>' ? 1 : 0;
    }
    return name.toString().replace('/', '.');
  }

  /** The first type argument, or {@code Object} where that says nothing. */
  static String firstArgument(String type) {
    int open = type.indexOf('<');
    String first = open < 0 ? "*" : typesFrom(type, open + 1).get(0);
    if (first.startsWith("*") || first.startsWith("-")) {
      return "Ljava/lang/Object;";
    }
    return first.startsWith("+") ? first.substring(1) : first;
  }

  private static int end(String signature, int start) {
    int at = start;
    while ("[+-".indexOf(signature.charAt(at)) >= 0) {
      at++;
    }
    if ("LT".indexOf(signature.charAt(at)) >= 0) {
      for (int depth = 0; depth > 0 || signature.charAt(at) != ';'; at++) {
        depth += signature.charAt(at) == '<' ? 1 : 0;
        depth -= signature.charAt(at) == '>' ? 1 : 0;
      }
    }
    return at + 1;
  }
}
