package dev.auditknot.agent.select;

/** How classes and methods are named in rules and in default actions. */
final class Names {
  private Names() {}

  /** Rules may write a nested class with a dot or with a dollar sign. */
  static String key(String className) {
    return className.replace('$', '.');
  }

  /** {@code jdbc_statement.execute_query}; a constructor is {@code new}. */
  static String defaultAction(String className, String methodName) {
    String verb = methodName.equals("<init>") ? "new" : snakeCase(methodName);
    return snakeCase(simpleName(className)) + "." + verb;
  }

  /** An anonymous class goes by the class around it. */
  private static String simpleName(String className) {
    String local = className.substring(className.lastIndexOf('.') + 1);
    int end = local.length();
    while (end > 0) {
      int dollar = local.lastIndexOf('$', end - 1);
      int start = dollar + 1;
      while (start < end && Character.isDigit(local.charAt(start))) {
        start++;
      }
      if (start < end) {
        return local.substring(start, end);
      }
      end = dollar;
    }
    return local;
  }

  private static String snakeCase(String name) {
    StringBuilder snake = new StringBuilder();
    for (int i = 0; i < name.length(); i++) {
      char c = name.charAt(i);
      if (i > 0 && Character.isUpperCase(c) && name.charAt(i - 1) != '_') {
        boolean endsAcronym = i + 1 < name.length() && Character.isLowerCase(name.charAt(i + 1));
        if (!Character.isUpperCase(name.charAt(i - 1)) || endsAcronym) {
          snake.append('_');
        }
      }
      snake.append(Character.toLowerCase(c));
    }
    return snake.toString();
  }

  /** Whether the text is Java names joined by dots. */
  static boolean isQualified(String text) {
    boolean atStart = true;
    for (int i = 0; i < text.length(); i = text.offsetByCodePoints(i, 1)) {
      int c = text.codePointAt(i);
      if (c == '.' ? atStart : !isNamePart(c)) {
        return false;
      }
      atStart = c == '.';
    }
    return !atStart;
  }

  static boolean isNamePart(int codePoint) {
    return Character.isJavaIdentifierPart(codePoint) && !Character.isIdentifierIgnorable(codePoint);
  }
}
