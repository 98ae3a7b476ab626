package dev.auditknot.agent.config;

import dev.auditknot.trail.format.Controls;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/** Any bytes, from any source, are either accepted or refused with one printable line. */
public final class OptionsFuzzer {
  private static final List<Option<?>> TABLE = Section.allOptions();

  private OptionsFuzzer() {}

  public static void fuzzerTestOneInput(byte[] data) {
    String text = TextFile.decode(data);
    // A valid name in front takes the fuzzer past the table, to the parsers of values.
    String name = TABLE.get(data.length % TABLE.size()).name;

    check(() -> OptionsFile.parse("a.properties", text));
    check(() -> OptionsFile.parse("a.properties", name + " = " + text));
    check(() -> AgentArguments.parse(text));
    check(() -> AgentArguments.parse(name + "=" + text));
    check(() -> Variables.parse(Source.ENVIRONMENT, Map.of("AUDITKNOT_" + text, text)));
    Options.load("", Map.of(), Map.of("sun.java.command", text)).canonicalText();
  }

  /** Stops short of {@link Options#load}, which would open whichever file the input names. */
  private static void check(Supplier<List<Setting>> parser) {
    try {
      Merge.of(parser.get()).values().forEach(given -> checkPrintable(given.canonical()));
    } catch (OptionException refusal) {
      checkPrintable(refusal.getMessage());
    }
  }

  private static void checkPrintable(String line) {
    if (!Controls.visible(line).equals(line)) {
      throw new AssertionError(Controls.visible(line));
    }
  }
}
