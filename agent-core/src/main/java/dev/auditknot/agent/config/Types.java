package dev.auditknot.agent.config;

import dev.auditknot.trail.write.WorkingDirectory;
import java.io.IOException;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.TreeSet;

/** The simple kinds of value. */
public final class Types {
  static final ValueType<String> TEXT = new Text(Integer.MAX_VALUE);
  static final ValueType<Path> PATH = new FilePath(true);

  /** The writer checks this one, since it has somewhere else to go. */
  static final ValueType<Path> TRAIL_PATH = new FilePath(false);

  public static final ValueType<List<String>> LIST = new Items();
  public static final ValueType<Boolean> FLAG = new Keyword<>(List.of(true, false));

  private Types() {}

  /** Text that is not empty. */
  record Text(int maxChars) implements ValueType<String> {
    @Override
    public String parse(String text) {
      if (text.isEmpty()) {
        throw new IllegalArgumentException("it needs a value");
      }
      if (text.length() > maxChars) {
        throw new IllegalArgumentException("it may have at most " + maxChars + " characters");
      }
      return text;
    }

    @Override
    public String form() {
      return maxChars == Integer.MAX_VALUE ? "text" : "text of up to " + maxChars + " characters";
    }
  }

  /** A file's name. No shell expands a {@code ~} inside the agent's arguments, so this does. */
  record FilePath(boolean checksWorkingDirectory) implements ValueType<Path> {
    @Override
    public Path parse(String text) {
      boolean inHome = text.equals("~") || text.startsWith("~/");
      try {
        Path path =
            inHome
                ? Path.of(System.getProperty("user.home"), text.substring(1))
                : Path.of(TEXT.parse(text));
        if (path.toString().indexOf('\ufffd') >= 0) {
          throw new InvalidPathException(text, "its bytes are in another encoding");
        }
        if (checksWorkingDirectory) {
          WorkingDirectory.check(path);
        }
        return path;
      } catch (IOException e) {
        throw new IllegalArgumentException(e.getMessage(), e);
      } catch (InvalidPathException e) {
        throw new IllegalArgumentException(
            "this system, in this locale, allows no such file name (" + e.getReason() + ")", e);
      }
    }

    @Override
    public String canonical(Path value) {
      return value.normalize().toString();
    }

    @Override
    public String form() {
      return "file name";
    }
  }

  /** Items between commas. */
  record Items() implements ValueType<List<String>> {
    @Override
    public List<String> parse(String text) {
      List<String> items = new ArrayList<>();
      for (String piece : Syntax.splitAtCommas(text)) {
        String item = Syntax.unquote(piece);
        if (!item.isEmpty()) {
          items.add(item);
        }
      }
      return List.copyOf(items);
    }

    @Override
    public String canonical(List<String> value) {
      return String.join(",", new TreeSet<>(value));
    }

    @Override
    public String form() {
      return "list";
    }
  }

  /** A value with no default. An empty one takes back what an earlier source gave. */
  record OrNone<T>(ValueType<T> type) implements ValueType<Optional<T>> {
    @Override
    public Optional<T> parse(String text) {
      return text.isEmpty() ? Optional.empty() : Optional.of(type.parse(text));
    }

    @Override
    public String canonical(Optional<T> value) {
      return value.isEmpty() ? "" : type.canonical(value.get());
    }

    @Override
    public String form() {
      return type.form();
    }
  }
}
