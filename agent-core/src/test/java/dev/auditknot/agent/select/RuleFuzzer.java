package dev.auditknot.agent.select;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.auditknot.agent.classfile.ClassFiles;
import dev.auditknot.agent.config.OptionException;
import dev.auditknot.agent.config.Options;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Any text is a rule or gets an {@link OptionException}, and a rule can be put to a class. */
public final class RuleFuzzer {
  private static final List<String> FORMS =
      List.of(
          "include=%s",
          "include=a.B#%s",
          "package[%s].audit=public",
          "package[dev].exclude=%s",
          "method[%s].action=a",
          "method[java.lang.CharSequence#%s].action=a",
          "method[java.lang.CharSequence#*].detail.d=%s",
          "annotation[%s].action=a");

  private static final ClassFiles JDK =
      name -> {
        try (InputStream in =
            ClassLoader.getSystemResourceAsStream(name.replace('.', '/') + ".class")) {
          return in == null ? null : in.readAllBytes();
        } catch (IOException e) {
          throw new UncheckedIOException(e);
        }
      };

  private RuleFuzzer() {}

  public static void fuzzerTestOneInput(byte[] data) {
    if (data.length == 0) {
      return;
    }
    String form = FORMS.get(Byte.toUnsignedInt(data[0]) % FORMS.size());
    String text = new String(data, 1, data.length - 1, UTF_8);
    Rules rules;
    try {
      rules = new Rules(Options.load(form.formatted(text), Map.of(), Map.of()));
    } catch (OptionException e) {
      return;
    }
    TypeLookup lookup = new TypeLookup(rules, JDK, new TypeCache());
    Selector.selectAbstract(rules, lookup, "java.lang.CharSequence", Set.of());
  }
}
