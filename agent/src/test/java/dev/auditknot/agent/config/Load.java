package dev.auditknot.agent.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;

/** Loads options from one source, untouched by the environment of the tests. */
final class Load {
  private Load() {}

  static Options arguments(String arguments) {
    return Options.load(arguments, Map.of(), Map.of());
  }

  static Options file(Path directory, byte[] content) throws IOException {
    return arguments("config=" + Files.write(directory.resolve("a.properties"), content));
  }

  static List<String> includes(Options options) {
    return options.entries(SelectionOptions.INCLUDE).stream().map(Entry::value).toList();
  }

  static String refusal(String arguments) {
    return refusal(() -> arguments(arguments));
  }

  static String refusal(ThrowingCallable loading) {
    OptionException refusal = catchThrowableOfType(OptionException.class, loading);
    assertThat(refusal).as("a refusal").isNotNull();
    return refusal.getMessage();
  }
}
