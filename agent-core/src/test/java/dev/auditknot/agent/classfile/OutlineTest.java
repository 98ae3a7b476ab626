package dev.auditknot.agent.classfile;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.File;
import java.util.Collections;
import java.util.HashSet;
import java.util.Set;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import net.bytebuddy.jar.asm.AnnotationVisitor;
import net.bytebuddy.jar.asm.ClassReader;
import net.bytebuddy.jar.asm.ClassVisitor;
import net.bytebuddy.jar.asm.MethodVisitor;
import net.bytebuddy.jar.asm.Opcodes;
import net.bytebuddy.jar.asm.Type;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class OutlineTest {
  @interface Inner {
    Class<?>[] value();
  }

  @interface Outer {
    Inner[] nested();

    Thread.State state();

    long wide();
  }

  @interface Behind {}

  static class Sample {
    @Deprecated int field;

    @Outer(
        nested = {@Inner({}), @Inner({String.class, int.class})},
        state = Thread.State.NEW,
        wide = 1L << 40)
    @Behind
    Runnable method() {
      return () -> field++;
    }
  }

  @Test
  void stepsOverEveryKindOfValueAndLeavesFieldsOut() throws Exception {
    try (var in = Sample.class.getResourceAsStream("OutlineTest$Sample.class")) {
      Outline outline = Outline.of(in.readAllBytes());

      assertThat(outline.annotations())
          .containsExactlyInAnyOrder(Outer.class.getName(), Behind.class.getName());
      assertThat(outline.lambdaTypes()).containsExactly("java.lang.Runnable");
    }
  }

  @ParameterizedTest
  @ValueSource(classes = {kotlin.Unit.class, ObjectMapper.class, ClassReader.class})
  void findsTheAnnotationsThatAsmFindsInAWholeLibrary(Class<?> member) throws Exception {
    File jar = new File(member.getProtectionDomain().getCodeSource().getLocation().toURI());
    int annotated = 0;
    try (ZipFile library = new ZipFile(jar)) {
      for (ZipEntry entry : Collections.list(library.entries())) {
        if (entry.getName().endsWith(".class")) {
          byte[] classFile = library.getInputStream(entry).readAllBytes();
          Set<String> expected = byVisitor(Readers.open(classFile));

          assertThat(Outline.of(classFile).annotations()).as(entry.getName()).isEqualTo(expected);
          annotated += expected.isEmpty() ? 0 : 1;
        }
      }
    }
    assertThat(annotated).isGreaterThan(100);
  }

  private static Set<String> byVisitor(ClassReader reader) {
    Set<String> names = new HashSet<>();
    ClassVisitor visitor =
        new ClassVisitor(Opcodes.ASM9) {
          @Override
          public AnnotationVisitor visitAnnotation(String descriptor, boolean visible) {
            names.add(Type.getType(descriptor).getClassName());
            return null;
          }

          @Override
          public MethodVisitor visitMethod(int access, String n, String d, String s, String[] e) {
            return new MethodVisitor(Opcodes.ASM9) {
              @Override
              public AnnotationVisitor visitAnnotation(String descriptor, boolean visible) {
                names.add(Type.getType(descriptor).getClassName());
                return null;
              }
            };
          }
        };
    reader.accept(visitor, ClassReader.SKIP_CODE);
    return (reader.getAccess() & Opcodes.ACC_ANNOTATION) == 0 ? names : Set.of();
  }
}
