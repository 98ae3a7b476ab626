package dev.auditknot.agent.integration;

import static java.util.Objects.requireNonNull;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodHandles.Lookup;
import java.lang.invoke.MethodType;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import net.bytebuddy.jar.asm.ClassReader;
import net.bytebuddy.jar.asm.ClassVisitor;
import net.bytebuddy.jar.asm.FieldVisitor;
import net.bytebuddy.jar.asm.Handle;
import net.bytebuddy.jar.asm.Label;
import net.bytebuddy.jar.asm.MethodVisitor;
import net.bytebuddy.jar.asm.Opcodes;
import net.bytebuddy.jar.asm.Type;
import org.jspecify.annotations.Nullable;

/**
 * Resolves each class, method and field that an integration uses, before any of it runs. The JVM
 * would do so one by one, and fail in the middle of a request.
 */
final class References extends ClassVisitor {
  /** What one class uses of another: a member, or with an empty name, the class itself. */
  private record Use(String user, int opcode, String owner, String name, String descriptor) {}

  private final IntegrationLoader loader;
  private final List<String> ownClasses = new ArrayList<>();
  private final Set<String> declared = new HashSet<>();

  /** By their text, so that each is resolved once. */
  private final Map<String, Use> uses = new LinkedHashMap<>();

  private final Set<String> problems = new LinkedHashSet<>();
  private String visited = "";

  private References(IntegrationLoader loader) {
    super(Opcodes.ASM9);
    this.loader = loader;
  }

  /** Begins at one class, and goes on to each class of its package that is used. */
  static void check(IntegrationLoader loader, String mainClass) throws Misfit {
    References references = new References(loader);
    references.ownClasses.add(mainClass);
    try {
      references.read();
      references.resolveAll();
    } catch (ClassNotFoundException | LinkageError e) {
      references.problems.add(e.toString());
    }
    if (!references.problems.isEmpty()) {
      throw new Misfit(references.problems);
    }
  }

  @Override
  public void visit(
      int version, int access, String name, String signature, String parent, String[] interfaces) {
    visited = name;
    use(new Use(visited, Opcodes.NOP, parent, "", ""));
    for (String implemented : interfaces) {
      use(new Use(visited, Opcodes.NOP, implemented, "", ""));
    }
  }

  @Override
  public @Nullable FieldVisitor visitField(
      int access, String name, String descriptor, String signature, Object value) {
    declared.add(visited + "#" + name + descriptor);
    return null;
  }

  @Override
  public MethodVisitor visitMethod(
      int access, String name, String descriptor, String signature, String[] exceptions) {
    declared.add(visited + "#" + name + descriptor);
    return new Code();
  }

  private void read() throws ClassNotFoundException {
    for (int i = 0; i < ownClasses.size(); i++) {
      new ClassReader(loader.classFile(ownClasses.get(i)))
          .accept(this, ClassReader.SKIP_DEBUG | ClassReader.SKIP_FRAMES);
    }
  }

  private void use(Use use) {
    String owner = use.owner.replace('/', '.');
    if (loader.defines(owner) && !ownClasses.contains(owner)) {
      ownClasses.add(owner);
    }
    uses.put(use.owner + "#" + use.name + use.descriptor, use);
  }

  private void resolveAll() throws ClassNotFoundException {
    for (Map.Entry<String, Use> entry : uses.entrySet()) {
      if (!declared.contains(entry.getKey())) {
        resolve(entry.getValue());
      }
    }
    for (String name : problems.isEmpty() ? ownClasses : List.<String>of()) {
      requireWhole(loader.loadClass(name));
    }
  }

  private void resolve(Use use) {
    String className = use.owner.replace('/', '.');
    Class<?> owner;
    try {
      owner = Class.forName(className, false, loader);
    } catch (ClassNotFoundException | LinkageError e) {
      boolean ours = className.startsWith("dev.auditknot.");
      problems.add(ours ? "what it builds on is missing or off" : "there is no " + className);
      return;
    }
    // The JDK and the agent are as they were compiled against.
    boolean fixed =
        className.startsWith("java.")
            || owner.isArray()
            || (className.startsWith("dev.auditknot.") && owner.getClassLoader() != loader);
    try {
      if (!fixed && !use.name.isEmpty()) {
        find(owner, use);
      }
    } catch (ReflectiveOperationException | LinkageError | TypeNotPresentException e) {
      problems.add("there is no " + className + "#" + use.name);
    }
  }

  private void find(Class<?> owner, Use use) throws ReflectiveOperationException {
    Lookup lookup =
        MethodHandles.privateLookupIn(
            loader.loadClass(use.user.replace('/', '.')), MethodHandles.lookup());
    boolean isField = use.opcode <= Opcodes.PUTFIELD;
    MethodType type =
        MethodType.fromMethodDescriptorString((isField ? "()" : "") + use.descriptor, loader);
    if (use.opcode == Opcodes.GETSTATIC || use.opcode == Opcodes.PUTSTATIC) {
      lookup.findStaticGetter(owner, use.name, type.returnType());
    } else if (isField) {
      lookup.findGetter(owner, use.name, type.returnType());
    } else if (use.opcode == Opcodes.INVOKESTATIC) {
      lookup.findStatic(owner, use.name, type);
    } else if (use.name.equals("<init>")) {
      // A look-up would refuse the protected constructor of a superclass.
      requireNonNull(owner.getDeclaredConstructor(type.parameterArray()));
    } else if (use.opcode != Opcodes.INVOKESPECIAL
        && owner.isInterface() != (use.opcode == Opcodes.INVOKEINTERFACE)) {
      throw new NoSuchMethodException();
    } else {
      lookup.findVirtual(owner, use.name, type);
    }
  }

  /** A framework would fail at an abstract method that its version has added. */
  private void requireWhole(Class<?> type) {
    // Asking for them also has the JVM verify the class.
    for (Method method : type.getMethods()) {
      if (Modifier.isAbstract(method.getModifiers() & ~type.getModifiers())) {
        problems.add(method.getDeclaringClass().getName() + "#" + method.getName() + " is new");
      }
    }
  }

  /** Gathers what one method uses. */
  private final class Code extends MethodVisitor {
    /** The method copes with what is missing. ASM tells of its handlers before its code. */
    private boolean guarded;

    Code() {
      super(Opcodes.ASM9);
    }

    @Override
    public void visitTryCatchBlock(Label start, Label end, Label handler, @Nullable String type) {
      guarded |= "java/lang/NoSuchMethodError".equals(type);
      if (type != null) {
        visitTypeInsn(Opcodes.NOP, type);
      }
    }

    @Override
    public void visitTypeInsn(int opcode, String type) {
      visitFieldInsn(opcode, type, "", "");
    }

    @Override
    public void visitLdcInsn(Object constant) {
      if (constant instanceof Type type && type.getSort() != Type.METHOD) {
        visitTypeInsn(Opcodes.LDC, type.getInternalName());
      }
    }

    @Override
    public void visitFieldInsn(int opcode, String owner, String name, String descriptor) {
      if (!guarded) {
        use(new Use(visited, opcode, owner, name, descriptor));
      }
    }

    @Override
    public void visitMethodInsn(
        int opcode, String owner, String name, String descriptor, boolean isInterface) {
      visitFieldInsn(opcode, owner, name, descriptor);
    }

    /** A method reference is a handle among the arguments. */
    @Override
    public void visitInvokeDynamicInsn(
        String name, String descriptor, Handle bootstrap, Object... arguments) {
      for (Object argument : arguments) {
        if (argument instanceof Handle target) {
          int opcode =
              switch (target.getTag()) {
                case Opcodes.H_INVOKESTATIC -> Opcodes.INVOKESTATIC;
                case Opcodes.H_INVOKEVIRTUAL -> Opcodes.INVOKEVIRTUAL;
                case Opcodes.H_INVOKEINTERFACE -> Opcodes.INVOKEINTERFACE;
                default -> Opcodes.INVOKESPECIAL;
              };
          visitFieldInsn(opcode, target.getOwner(), target.getName(), target.getDesc());
        }
      }
    }
  }
}
