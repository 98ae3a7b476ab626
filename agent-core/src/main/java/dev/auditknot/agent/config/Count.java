package dev.auditknot.agent.config;

/** A whole number within bounds. */
record Count(int min, int max) implements ValueType<Integer> {
  @Override
  public Integer parse(String text) {
    String advice = "use a whole number from " + form();
    Quantity quantity = Quantity.parse(text, advice);
    double number = quantity.number();
    if (!quantity.unit().isEmpty() || number != Math.rint(number) || number < min || number > max) {
      throw new IllegalArgumentException(advice);
    }
    return (int) number;
  }

  @Override
  public String form() {
    return min + " to " + max;
  }
}
