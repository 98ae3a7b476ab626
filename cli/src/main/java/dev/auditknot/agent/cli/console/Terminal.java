package dev.auditknot.agent.cli.console;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.Console;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** What the command's output is connected to. */
public final class Terminal {
  private static final int USUAL_COLUMNS = 80;

  private Terminal() {}

  public static boolean isOutput() {
    return is(1);
  }

  static boolean isError() {
    return is(2);
  }

  /** How wide a line of output may be. Into a file or a pipe only COLUMNS limits it. */
  public static int columns() {
    int named = lastNumber(Objects.requireNonNullElse(System.getenv("COLUMNS"), ""));
    if (named > 0 || !isOutput()) {
      return named > 0 ? named : Integer.MAX_VALUE;
    }
    int asked = askStty();
    return asked > 0 ? asked : USUAL_COLUMNS;
  }

  private static int askStty() {
    ProcessBuilder stty =
        new ProcessBuilder("stty", "size")
            .redirectInput(new File("/dev/tty"))
            .redirectError(ProcessBuilder.Redirect.DISCARD);
    try (InputStream answer = stty.start().getInputStream()) {
      return lastNumber(new String(answer.readAllBytes(), US_ASCII));
    } catch (IOException e) {
      return 0;
    }
  }

  private static int lastNumber(String text) {
    Matcher number = Pattern.compile("\\b(\\d{1,5})\\s*$").matcher(text);
    return number.find() ? Integer.parseInt(number.group(1)) : 0;
  }

  private static boolean is(int descriptor) {
    try {
      String device = Files.readSymbolicLink(Path.of("/proc/self/fd/" + descriptor)).toString();
      return device.startsWith("/dev/pts/") || device.startsWith("/dev/tty");
    } catch (IOException | UnsupportedOperationException e) {
      return hasConsole();
    }
  }

  /** Tells nothing of standard error. Java 22 to 24 have a console even where output is piped. */
  @SuppressWarnings("SystemConsoleNull") // The later releases are asked further.
  private static boolean hasConsole() {
    Console console = System.console();
    try {
      return console != null
          && (Runtime.version().feature() < 22
              || (boolean) Console.class.getMethod("isTerminal").invoke(console));
    } catch (ReflectiveOperationException e) {
      return false;
    }
  }
}
