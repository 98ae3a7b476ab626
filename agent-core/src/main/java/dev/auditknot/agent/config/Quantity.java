package dev.auditknot.agent.config;

/** A number and the unit after it. A double is exact over every range that an option allows. */
record Quantity(double number, String unit) {
  /** Throws with the advice where the text does not begin with a plain decimal number. */
  static Quantity parse(String text, String advice) {
    int end = endOfDigits(text, 0);
    if (end == 0) {
      throw new IllegalArgumentException(advice);
    }
    if (text.startsWith(".", end)) {
      int decimals = endOfDigits(text, end + 1) - end - 1;
      if (decimals == 0 || decimals == 3) {
        // Much of the world writes a thousand as 1.000.
        throw new IllegalArgumentException(advice + ", with no separator for thousands");
      }
      end += 1 + decimals;
    }
    return new Quantity(
        Double.parseDouble(text.substring(0, end)), Syntax.trim(text.substring(end)));
  }

  private static int endOfDigits(String text, int from) {
    int end = from;
    while (end < text.length() && text.charAt(end) >= '0' && text.charAt(end) <= '9') {
      end++;
    }
    return end;
  }
}
