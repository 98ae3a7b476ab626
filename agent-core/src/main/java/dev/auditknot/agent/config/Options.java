package dev.auditknot.agent.config;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The checked options of one JVM. Immutable. Each {@link #get} parses: keep it off hot paths. */
public final class Options {
  private final Map<String, ValidSetting> given;
  private final String defaultService;

  private Options(Map<String, ValidSetting> given, String defaultService) {
    this.given = given;
    this.defaultService = defaultService;
  }

  /**
   * Reads this process's environment and system properties, the agent's arguments, and the file
   * that any of them names.
   *
   * @throws OptionException at the first wrong option
   */
  public static Options load(String agentArguments) {
    return load(agentArguments, System.getenv(), Variables.systemProperties());
  }

  /** As {@link #load(String)}, with another environment and other system properties. */
  public static Options load(
      String agentArguments, Map<String, String> environment, Map<String, String> properties) {
    List<Setting> settings = new ArrayList<>();
    settings.addAll(Variables.parse(Source.ENVIRONMENT, environment));
    settings.addAll(Variables.parse(Source.SYSTEM_PROPERTIES, properties));
    settings.addAll(AgentArguments.parse(agentArguments));
    String service = ServiceName.of(properties);

    Options options = new Options(Merge.of(settings), service);
    Optional<Path> file = options.get(TrailOptions.CONFIG);
    if (file.isPresent()) {
      String text = TextFile.read(file.get(), options.origin(TrailOptions.CONFIG));
      settings.addAll(0, OptionsFile.parse(file.get().toString(), text));
      options = new Options(Merge.of(settings), service);
    }
    options.refuseWhatNeedsFiles();
    for (Section section : Section.all()) {
      for (Consumer<Options> check : section.checks) {
        check.accept(options);
      }
    }
    return options;
  }

  /** The value given last, or the preset's, or the default. */
  public <T> T get(Option<T> option) {
    return option.type.parse(text(option));
  }

  /** Whether the option of this name is other than {@code false} or {@code none}. */
  public boolean isOn(String name) {
    String text = text(Key.find(Source.FILE, name).orElseThrow().option());
    return !text.equalsIgnoreCase("false") && !text.equalsIgnoreCase("none");
  }

  /** The same for any of several names between commas. */
  public boolean isAnyOn(String names) {
    for (String name : names.split(",", 0)) {
      if (isOn(name)) {
        return true;
      }
    }
    return false;
  }

  /** Where the option was given, for an {@link OptionException} about its value. */
  public String origin(Option<?> option) {
    ValidSetting value = given.get(option.name);
    if (value != null) {
      return value.setting().origin();
    }
    return ofPreset(option) == null ? "the default of " + option : origin(TrailOptions.PRESET);
  }

  /** Whether the user wrote it. A check must not refuse what only a preset has set. */
  public boolean isGiven(Option<?> option) {
    return isGiven(option.name);
  }

  public boolean isGiven(String name) {
    return given.containsKey(name);
  }

  /**
   * The entries in the order given. Of two with the same index and name, only the later is here.
   */
  public <T> List<Entry<T>> entries(IndexedOption<T> option) {
    List<Entry<T>> entries = new ArrayList<>();
    for (ValidSetting one : given.values()) {
      if (one.key().option() == option.row) {
        T value = option.row.type.parse(one.setting().text());
        String origin = one.setting().origin();
        entries.add(new Entry<>(one.key().index(), one.key().name(), value, origin));
      }
    }
    return List.copyOf(entries);
  }

  /**
   * The settings in effect, one a line, whatever their source, order or spelling. It holds no
   * secret, since options name the files that hold keys and never the keys.
   */
  public String canonicalText() {
    Set<String> lines = new TreeSet<>();
    for (Option<?> option : Section.allOptions()) {
      if (!given.containsKey(option.name) && !text(option).isEmpty()) {
        lines.add(ValidSetting.canonical(option.name, option.type, text(option)));
      }
    }
    for (ValidSetting one : given.values()) {
      boolean unset = one.key().option().type instanceof Types.OrNone<?> && isEmpty(one);
      if (!unset && one.key().option() != TrailOptions.CONFIG) {
        lines.add(one.canonical());
      }
    }
    return String.join("\n", lines) + '\n';
  }

  private String text(Option<?> option) {
    ValidSetting value = given.get(option.name);
    if (value != null) {
      return value.setting().text();
    }
    String preset = ofPreset(option);
    if (preset != null) {
      return preset;
    }
    return option == TrailOptions.SERVICE ? defaultService : option.defaultText;
  }

  private @Nullable String ofPreset(Option<?> option) {
    return isGiven(TrailOptions.PRESET) ? Presets.valueOf(get(TrailOptions.PRESET), option) : null;
  }

  /** A later source may still turn a shared file's trail to standard output. */
  private void refuseWhatNeedsFiles() {
    ValidSetting output = given.get(TrailOptions.OUTPUT.name);
    if (output == null || get(TrailOptions.OUTPUT) == TrailOptions.Output.FILE) {
      return;
    }
    for (Option<?> option : TrailOptions.FILES_ONLY) {
      ValidSetting one = given.get(option.name);
      if (one != null
          && !isEmpty(one)
          && one.setting().source().compareTo(output.setting().source()) >= 0) {
        String cause = output.canonical() + " (" + output.setting().origin() + ")";
        throw one.setting()
            .wrong(option + " has no effect with " + cause + "; remove it, or use output=file");
      }
    }
  }

  private static boolean isEmpty(ValidSetting one) {
    return one.setting().text().isEmpty();
  }
}
