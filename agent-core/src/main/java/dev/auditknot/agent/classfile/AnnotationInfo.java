package dev.auditknot.agent.classfile;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import net.bytebuddy.jar.asm.AnnotationVisitor;
import net.bytebuddy.jar.asm.Opcodes;
import org.jspecify.annotations.Nullable;

/**
 * One use of an annotation.
 *
 * @param values the texts and enum constants that were written out; defaults are not here
 */
public record AnnotationInfo(String type, Map<String, List<String>> values) {
  /** Adds an annotation to the list, and gives the visitor that fills in its values. */
  static AnnotationVisitor readInto(List<AnnotationInfo> annotations, String descriptor) {
    Map<String, List<String>> values = new HashMap<>();
    annotations.add(new AnnotationInfo(Readers.classIn(descriptor, 0), values));
    return new ValueReader(values, null);
  }

  /** The element's value, or null if it is left out or blank. */
  public @Nullable String text(String element) {
    List<String> texts = texts(element);
    return texts.isEmpty() || texts.get(0).isBlank() ? null : texts.get(0).strip();
  }

  public List<String> texts(String element) {
    return values.getOrDefault(element, List.of());
  }

  private static final class ValueReader extends AnnotationVisitor {
    private final Map<String, List<String>> values;
    private final @Nullable String array;

    ValueReader(Map<String, List<String>> values, @Nullable String array) {
      super(Opcodes.ASM9);
      this.values = values;
      this.array = array;
    }

    @Override
    public void visit(@Nullable String name, Object value) {
      if (value instanceof String text) {
        String element = requireNonNull(array == null ? name : array);
        values.putIfAbsent(element, new ArrayList<>());
        requireNonNull(values.get(element)).add(text);
      }
    }

    @Override
    public void visitEnum(@Nullable String name, String descriptor, String value) {
      visit(name, value);
    }

    @Override
    public @Nullable AnnotationVisitor visitArray(@Nullable String name) {
      return name == null ? null : new ValueReader(values, name);
    }
  }
}
