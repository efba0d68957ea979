package io.mrcmon.cli;

import static io.mrcmon.cli.DocsPage.find;
import static org.assertj.core.api.Assertions.assertThat;

import io.mrcmon.formats.config.Keys;
import io.mrcmon.testing.Shared;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import picocli.CommandLine;

/** The manual names only flags, classes, paths, pages and messages that exist. */
class DocsTest {
  private static final Path ROOT = Shared.root();
  private static final CommandLine MRCMON = CommandLineParser.of(Commands.all(), List.of());

  /** Flags of other programs that a page names on their own, outside any command. */
  private static final Set<String> FOREIGN_FLAGS = Set.of("--seccomp-bpf");

  /** Words that look like classes, but are units or belong to Kubernetes. */
  private static final Set<String> FOREIGN_NAMES =
      Set.of("KiB", "FlinkDeployment", "KafkaTopic", "ReadWriteMany");

  private static final Set<String> ALL_FLAGS = new HashSet<>(List.of("--config", "--help"));

  /** The text of each Java source, by the qualified name of its class. */
  private static final Map<String, String> SOURCES = new HashMap<>();

  /** The main sources and the launchers, with string literals joined where a line was wrapped. */
  private static final StringBuilder MESSAGES = new StringBuilder();

  @BeforeAll
  static void readTheCode() throws IOException {
    Keys.all().forEach(option -> ALL_FLAGS.add("--" + option.key()));
    List<String> modules = find("<module>(.*)</module>", Files.readString(ROOT.resolve("pom.xml")));
    for (String module : modules) {
      readSources(ROOT.resolve(module).resolve("src/main/java"));
    }
    SOURCES.values().forEach(source -> MESSAGES.append(source.replaceAll("\"\\s*\\+\\s*\"", "")));
    MESSAGES.append(Files.readString(ROOT.resolve("mrcmon")));
    MESSAGES.append(Files.readString(ROOT.resolve("dist/src/main/bin/jvm.sh")));
    for (String module : modules) {
      readSources(ROOT.resolve(module).resolve("src/test/java"));
    }
  }

  static Stream<DocsPage> pages() throws IOException {
    return Stream.concat(Stream.of(DocsPage.readme()), DocsPage.all().stream());
  }

  @ParameterizedTest
  @MethodSource("pages")
  void everyFlagExists(DocsPage page) {
    assertThat(unknownFlags(page)).as("unknown flags in %s", page).isEmpty();
  }

  @ParameterizedTest
  @MethodSource("pages")
  void everyClassPackageAndPathExists(DocsPage page) throws IOException {
    assertThat(unknownNames(page)).as("unknown names in %s", page).isEmpty();
  }

  @ParameterizedTest
  @MethodSource("pages")
  void everyLinkResolves(DocsPage page) {
    assertThat(brokenLinks(page)).as("broken links in %s", page).isEmpty();
  }

  @Test
  void everyPageIsInTheReadmesTable() throws IOException {
    String rows = String.join("\n", find("(?m)^(\\|.*)", DocsPage.readme().text()));

    assertThat(find("]\\((docs/[^)#]+)", rows).stream().map(ROOT::resolve))
        .containsAll(DocsPage.all().stream().map(DocsPage::file).toList());
  }

  @Test
  void troubleshootingQuotesRealMessages() {
    assertThat(unknownMessages(DocsPage.named("troubleshooting.md"))).isEmpty();
  }

  @Test
  void eachKindOfMistakeIsCaught() throws IOException {
    DocsPage page =
        new DocsPage(
            ROOT.resolve("docs/wrong.md"),
            """
            Raise `--column` or `--registers`, or run `history mrc --join --speed 2`.
            `Topology.define`, `Topology.build`, `Lineup`, `io.mrcmon.core.models`,
            `io.mrcmon.core.policy`, `core/pom.xml` and `core/none.xml`.
            [a](models.md#terms) [b](models.md#none) [c](none.md)

            | `cannot reach Kafka at ...` | |
            | `cannot find Kafka at ...` | |

            ```sh
            cat --number trace | ./mrcmon analyze - --exact \\
              --http-port 1   # not --this
            flink run --detached mrcmon-job.jar --start latest --begin now
            benchmarks/run AdviceBenchmark --cases=x --case=x
            benchmarks/run NoBenchmark
            ```
            """);

    assertThat(unknownFlags(page))
        .containsExactlyInAnyOrder("--column", "--speed", "--http-port", "--begin", "--case");
    assertThat(unknownNames(page))
        .containsExactlyInAnyOrder(
            "Topology.build", "Lineup", "io.mrcmon.core.policy", "core/none.xml", "NoBenchmark");
    assertThat(brokenLinks(page)).containsExactly("models.md#none", "none.md");
    assertThat(unknownMessages(page)).containsExactly("cannot find Kafka at");
  }

  private static List<String> unknownFlags(DocsPage page) {
    List<String> unknown = new ArrayList<>();
    for (String code : codeOf(page)) {
      List<String> words = List.of(code.split("\\s+"));
      for (int i = 0; i < words.size(); i++) {
        Predicate<String> known = flagsAfter(words.subList(0, i));
        find("^(--[a-z][\\w-]*)", words.get(i)).stream()
            .filter(known.negate())
            .forEach(unknown::add);
      }
    }
    return unknown;
  }

  /** The flags that may follow these words. After another program's name, any may. */
  private static Predicate<String> flagsAfter(List<String> words) {
    if (words.isEmpty() || words.get(0).startsWith("-")) {
      return flag -> ALL_FLAGS.contains(flag) || FOREIGN_FLAGS.contains(flag);
    }
    if (words.stream().anyMatch(word -> word.endsWith("mrcmon-job.jar"))) {
      return ALL_FLAGS::contains;
    }
    int benchmark = words.indexOf("benchmarks/run") + 1;
    if (benchmark > 0 && benchmark < words.size()) {
      return flag -> sourcesOf(words.get(benchmark)).anyMatch(declares(flag));
    }
    int start = Math.max(words.indexOf("mrcmon"), words.indexOf("./mrcmon")) + 1;
    CommandLine command = MRCMON;
    for (String word : words.subList(start, words.size())) {
      if (!command.getSubcommands().containsKey(word)) {
        break;
      }
      command = command.getSubcommands().get(word);
    }
    boolean ours = start > 0 || MRCMON.getSubcommands().containsKey(words.get(0));
    return ours ? command.getCommandSpec().optionsMap()::containsKey : flag -> true;
  }

  /** A benchmark declares each flag as a string, without the dashes. */
  private static Predicate<String> declares(String flag) {
    return source -> source.contains('"' + flag.substring(2) + '"');
  }

  private static List<String> unknownNames(DocsPage page) throws IOException {
    String rules = Files.readString(ROOT.resolve("docker/prometheus/rules.yml"));
    List<String> alerts = find("alert: (\\w+)", rules);
    List<String> names = new ArrayList<>(page.codeSpans());
    codeOf(page).forEach(code -> names.addAll(find("(?:benchmarks/run |-Dtest=)(\\w+)", code)));
    return names.stream()
        .filter(name -> !FOREIGN_NAMES.contains(name) && !alerts.contains(name))
        .filter(DocsTest::isMissing)
        .toList();
  }

  /** Whether the text looks like a package, a class, a member or a path, and names none. */
  private static boolean isMissing(String name) {
    if (name.matches("io\\.mrcmon(\\.\\w+)*")) {
      return SOURCES.keySet().stream().noneMatch(type -> (type + ".").startsWith(name + "."));
    }
    if (name.matches("[A-Z]\\w*[a-z]\\w*(\\.\\w+)?")) {
      String[] parts = name.split("\\.", -1);
      Pattern member = Pattern.compile("\\b" + parts[parts.length - 1] + "\\b");
      return sourcesOf(parts[0]).noneMatch(member.asPredicate());
    }
    return name.matches("[\\w.-]+/[\\w./-]*")
        && Files.isDirectory(ROOT.resolve(name.substring(0, name.indexOf('/'))))
        && !name.startsWith("./")
        && !Files.exists(ROOT.resolve(name));
  }

  private static List<String> brokenLinks(DocsPage page) {
    return page.relativeLinks().stream().filter(link -> !resolves(page, link)).toList();
  }

  private static boolean resolves(DocsPage page, String link) {
    String[] parts = link.split("#", 2);
    Path target = parts[0].isEmpty() ? page.file() : page.file().resolveSibling(parts[0]);
    return Files.exists(target)
        && (parts.length == 1 || DocsPage.read(target).anchors().contains(parts[1]));
  }

  /** A message is a table's first cell, all in backticks, with "..." for its variable parts. */
  private static List<String> unknownMessages(DocsPage page) {
    return find("(?m)^\\| `([^`]+)` \\|", page.text()).stream()
        .flatMap(Pattern.compile("\\.\\.\\.")::splitAsStream)
        .map(String::strip)
        .filter(words -> MESSAGES.indexOf(words) < 0)
        .toList();
  }

  private static List<String> codeOf(DocsPage page) {
    return Stream.concat(page.codeSpans().stream(), page.shellCommands().stream()).toList();
  }

  private static Stream<String> sourcesOf(String simpleName) {
    return SOURCES.keySet().stream()
        .filter(type -> type.endsWith("." + simpleName))
        .map(SOURCES::get);
  }

  private static void readSources(Path folder) throws IOException {
    if (!Files.isDirectory(folder)) {
      return;
    }
    try (Stream<Path> files = Files.walk(folder)) {
      for (Path file : files.filter(path -> path.toString().endsWith(".java")).toList()) {
        String name = folder.relativize(file).toString().replace(".java", "").replace('/', '.');
        SOURCES.put(name, Files.readString(file));
      }
    }
  }
}
