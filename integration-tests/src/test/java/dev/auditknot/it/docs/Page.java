package dev.auditknot.it.docs;

import dev.auditknot.it.support.Project;
import dev.auditknot.it.support.Trails;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.util.List;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A Markdown file, by its name from the project's root. */
record Page(String name, String text) {
  private static final Pattern FENCE = Pattern.compile("(?ms)^( *)```(\\w*)\n(.*?)^ *```$");

  /** Their commands build, test and measure the project itself. */
  private static final Set<String> FOR_MAINTAINERS =
      Set.of("docs/architecture.md", "docs/performance.md", "docs/releases.md");

  /** A fenced block, without its indentation. */
  record Block(Page page, int line, String language, String text) {
    @Override
    public String toString() {
      return page + ":" + line;
    }
  }

  static Page named(String name) {
    try {
      return new Page(name, Files.readString(Project.ROOT.resolve(name)));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static Stream<Page> docs() {
    return Trails.list(Project.ROOT.resolve("docs"), ".*\\.md").stream()
        .map(file -> named("docs/" + file.getFileName()));
  }

  /** What a user of the jar reads. */
  static Stream<Page> manual() {
    return Stream.concat(Stream.of(named("README.md")), docs())
        .filter(page -> !FOR_MAINTAINERS.contains(page.name));
  }

  static Stream<Page> all() {
    return Stream.concat(
        Stream.of("README.md", "examples/README.md", "examples/sink/README.md").map(Page::named),
        docs());
  }

  Stream<Block> blocks(String language) {
    return FENCE
        .matcher(text)
        .results()
        .filter(fence -> fence.group(2).equals(language))
        .map(
            fence ->
                new Block(
                    this,
                    (int) text.substring(0, fence.start()).lines().count() + 1,
                    language,
                    fence.group(3).indent(-fence.group(1).length())));
  }

  /** The first block of the language that holds the words. */
  Block block(String language, String words) {
    return blocks(language)
        .filter(block -> block.text.contains(words))
        .findFirst()
        .orElseThrow(() -> new AssertionError(name + " has no such block with: " + words));
  }

  /** All but the fenced blocks. */
  String prose() {
    return FENCE.matcher(text).replaceAll("");
  }

  /** The first group of each match. */
  static List<String> find(String regex, String text) {
    return Pattern.compile(regex).matcher(text).results().map(Page::firstGroup).toList();
  }

  private static String firstGroup(MatchResult match) {
    return match.group(1);
  }

  @Override
  public String toString() {
    return name;
  }
}
