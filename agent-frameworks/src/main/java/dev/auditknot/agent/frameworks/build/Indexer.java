package dev.auditknot.agent.frameworks.build;

import static java.util.Objects.requireNonNull;

import dev.auditknot.agent.config.Section;
import dev.auditknot.agent.context.ActorSource;
import dev.auditknot.agent.context.TraceSource;
import dev.auditknot.agent.index.FrameworkIndex;
import dev.auditknot.agent.index.FrameworkIndex.Kind;
import dev.auditknot.agent.integration.After;
import dev.auditknot.agent.integration.Edition;
import dev.auditknot.agent.integration.Hook;
import dev.auditknot.agent.integration.HookedMethod;
import dev.auditknot.agent.integration.Integration;
import java.io.File;
import java.io.IOException;
import java.lang.invoke.MethodType;
import java.lang.reflect.Method;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Makes the {@link FrameworkIndex} from what the folders declare. A mistake fails the build. */
public final class Indexer {
  private final Set<String> lines = new LinkedHashSet<>();

  /** The anchor of each watched class. */
  private final Map<String, String> watchers = new HashMap<>();

  private Indexer() {}

  /** Takes a folder of compiled classes, which must be on the class path, and writes into it. */
  public static void main(String[] arguments) throws IOException, ClassNotFoundException {
    Path classes = Path.of(arguments[0]);
    Indexer indexer = new Indexer();
    List<Path> files;
    try (Stream<Path> all = Files.walk(classes)) {
      files = all.sorted(Comparator.comparing(file -> nameOf(classes, file))).toList();
    }
    for (Path file : files) {
      String name = nameOf(classes, file);
      if (name.endsWith(".names.txt")) {
        indexer.addNames(file);
      } else if (name.endsWith(".class") && !name.endsWith("package-info.class")) {
        String className = name.substring(0, name.length() - ".class".length());
        indexer.add(Class.forName(className, false, Indexer.class.getClassLoader()));
      }
    }
    Path index = classes.resolve(FrameworkIndex.RESOURCE);
    Files.createDirectories(index.getParent());
    Files.writeString(index, String.join("\n", indexer.lines) + "\n");
  }

  private static String nameOf(Path classes, Path file) {
    return classes.relativize(file).toString().replace(File.separatorChar, '.');
  }

  /** A line is a kind like {@code proxy-mark}, a name, and for some kinds a value. */
  private void addNames(Path file) throws IOException {
    for (String line : Files.readAllLines(file)) {
      if (!line.isBlank() && !line.startsWith("#")) {
        String[] words = line.strip().split("\\s+", 2);
        Kind kind = Kind.valueOf(words[0].toUpperCase(Locale.ROOT).replace('-', '_'));
        String[] parts = words[1].split(" ", 2);
        boolean awaitsClass = kind == Kind.COVERED || kind == Kind.UNCOVERED;
        add(kind, awaitsClass ? parts[0].replace('.', '/') + " " + parts[1] : words[1]);
      }
    }
  }

  private void add(Class<?> type) {
    if (Stream.of(type.getFields()).anyMatch(field -> field.getType() == Section.class)) {
      add(Kind.OPTIONS, type.getName());
    }
    Integration declared = type.getAnnotation(Integration.class);
    if (declared == null) {
      return;
    }
    require(type.getDeclaredConstructors().length == 1, type + " must have one constructor");
    String folder = Kind.FOLDER + " " + type.getPackageName() + " ";
    require(lines.stream().noneMatch(line -> line.startsWith(folder)), folder + "has two");
    add(Kind.FOLDER, type.getPackageName(), declared.anchor());
    Map<String, List<Edition>> byAnchor = new LinkedHashMap<>();
    Stream.concat(Stream.of(""), Stream.of(declared.editions()))
        .map(Edition::new)
        .forEach(
            edition ->
                byAnchor
                    .computeIfAbsent(edition.rename(declared.anchor()), name -> new ArrayList<>())
                    .add(edition));
    byAnchor.forEach(
        (anchor, editions) -> {
          add(Kind.INTEGRATION, anchor, type.getName(), declared.rank(), declared.title());
          editions.forEach(edition -> add(Kind.EDITION, anchor, edition.renamings()));
          addHooks(type, anchor, editions);
          addSource(type, declared, anchor, editions.get(0));
          addResults(declared, anchor, editions.get(0));
        });
  }

  private void addHooks(Class<?> type, String anchor, List<Edition> editions) {
    List<Method> methods = new ArrayList<>(List.of(type.getDeclaredMethods()));
    methods.sort(Comparator.comparing(Method::getName));
    for (Method method : methods) {
      Hook hook = method.getAnnotation(Hook.class);
      if (hook != null) {
        require(
            method.getParameterCount() > 0
                && methods.stream().filter(m -> m.getName().equals(method.getName())).count() == 1,
            method + " must take the hooked object, and have no overload");
        Stream.of(hook.value()).forEach(target -> addHook(method, target, false, anchor, editions));
        Stream.of(hook.optional())
            .forEach(target -> addHook(method, target, true, anchor, editions));
        Stream.of(hook.implementations()).forEach(target -> addImplemented(method, target, anchor));
      }
    }
  }

  private void addHook(
      Method method, String target, boolean optional, String anchor, List<Edition> editions) {
    String[] parts = target.split("#", -1);
    require(parts.length == 2, method + " must name its target as Class#method");
    List<Class<?>> parameters = takenBy(method);
    Class<?> returned = method.getReturnType();
    boolean replacesLast = returned != void.class && returned != After.class;
    require(
        !replacesLast || parameters.lastIndexOf(returned) == Math.max(0, parameters.size() - 1),
        method + " must return nothing, an After, or its last parameter's type");
    String written = MethodType.methodType(void.class, parameters).descriptorString();
    List<String> descriptors =
        editions.stream()
            .map(edition -> edition.remapper().mapMethodDesc(written).replace(")V", ""))
            .distinct()
            .toList();
    String when = requireNonNull(method.getAnnotation(Hook.class)).when();
    HookedMethod hooked =
        new HookedMethod(
            method.getName(),
            editions.get(0).rename(parts[0]),
            parts[1],
            parameters.size(),
            replacesLast,
            optional,
            when.isEmpty() ? HookedMethod.ALWAYS : when,
            descriptors);
    add(Kind.HOOK, anchor, hooked.text());
    watch(hooked.className(), anchor);
  }

  /** Lists the interface's own overloads, so that no other of a driver's is taken for one. */
  private void addImplemented(Method method, String target, String anchor) {
    String[] parts = target.split("#", -1);
    List<Class<?>> taken = takenBy(method);
    String beginning =
        MethodType.methodType(void.class, taken)
            .descriptorString()
            .replace(")V", taken.isEmpty() ? ")" : "");
    List<String> descriptors;
    try {
      descriptors =
          Stream.of(Class.forName(parts[0]).getDeclaredMethods())
              .filter(declared -> declared.getName().equals(parts[1]))
              .map(declared -> MethodType.methodType(void.class, declared.getParameterTypes()))
              .map(type -> type.descriptorString().replace(")V", ")"))
              .filter(descriptor -> descriptor.startsWith(beginning))
              .sorted()
              .toList();
    } catch (ClassNotFoundException e) {
      throw new IllegalArgumentException(method + " names no interface of the JDK", e);
    }
    require(!descriptors.isEmpty(), method + " does not fit " + target);
    String when = requireNonNull(method.getAnnotation(Hook.class)).when();
    require(!when.isEmpty(), method + " needs an option, since each class that loads is searched");
    add(
        Kind.HOOK,
        anchor,
        new HookedMethod(
                method.getName(), parts[0], parts[1], taken.size(), false, true, when, descriptors)
            .text());
    add(Kind.IMPLEMENTED, parts[0], anchor);
  }

  /** The parameters that a hook takes from its method: all but the hooked object. */
  private static List<Class<?>> takenBy(Method hook) {
    return List.of(hook.getParameterTypes()).subList(1, hook.getParameterCount());
  }

  private void addSource(Class<?> type, Integration declared, String anchor, Edition edition) {
    for (Class<?> source : List.of(ActorSource.class, TraceSource.class)) {
      if (source.isAssignableFrom(type)) {
        add(Kind.SOURCE, anchor, source.getSimpleName());
        Stream.concat(Stream.of(declared.anchor()), Stream.of(declared.awaits()))
            .map(edition::rename)
            .forEach(
                awaited -> {
                  add(Kind.AWAITS, anchor, awaited);
                  watch(awaited, anchor);
                });
      }
    }
  }

  private void addResults(Integration declared, String anchor, Edition edition) {
    for (Class<?> result : declared.results()) {
      add(Kind.RESULT, edition.rename(result.getName()), anchor);
    }
    for (Class<?> returned : declared.replaces()) {
      add(Kind.REPLACEABLE, edition.rename(returned.getName()));
    }
    if (declared.callback() != void.class) {
      MethodType ending =
          MethodType.methodType(declared.callbackMethodReturns(), declared.callback());
      add(Kind.CALLBACK, edition.rename(declared.callback().getName()), anchor);
      add(
          Kind.CALLBACK_ENDING,
          edition.remapper().mapMethodDesc(ending.descriptorString()).substring(1));
    }
  }

  private void watch(String className, String anchor) {
    require(
        anchor.equals(watchers.computeIfAbsent(className, name -> anchor)),
        "two integrations watch " + className);
    add(Kind.WATCHED, className.replace('.', '/'), anchor);
  }

  private void add(Kind kind, Object... words) {
    lines.add(kind + " " + Stream.of(words).map(String::valueOf).collect(Collectors.joining(" ")));
  }

  private static void require(boolean condition, String mistake) {
    if (!condition) {
      throw new IllegalArgumentException(mistake);
    }
  }
}
