package io.mrcmon.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.mrcmon.testing.Shared;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class GuideTest {
  private static final String TRACE = "P3.lis.zst";

  @ParameterizedTest
  @ValueSource(strings = {"guide.md", "size-a-cache.md"})
  void theGuideShowsWhatItsCommandsPrint(String page) throws IOException {
    Path trace = Shared.trace("arc/" + TRACE);
    DocsPage guide = DocsPage.named(page);

    List<String> printed =
        guide.shellCommands().stream()
            .filter(command -> command.contains(TRACE))
            .map(command -> run(command, trace))
            .toList();

    if (Boolean.getBoolean("mrcmon.regenerate")) {
      Path file = Shared.root().resolve("docs").resolve(page);
      Iterator<String> outputs = printed.iterator();
      Files.writeString(
          file,
          Pattern.compile("(?s)```text\n.*?```")
              .matcher(Files.readString(file))
              .replaceAll(block -> Matcher.quoteReplacement("```text\n" + outputs.next() + "```")));
    }
    assertThat(printed)
        .as("-Dmrcmon.regenerate rewrites the page's output; then read the text around it")
        .isNotEmpty()
        .containsExactlyElementsOf(DocsPage.named(page).blocks("text"));
  }

  /** What a terminal would show, had the command been run in the trace's folder. */
  private static String run(String command, Path trace) {
    Cli cli =
        Cli.run(
            Stream.of(command.split("\\s+"))
                .skip(1)
                .map(word -> word.equals(TRACE) ? trace.toString() : word)
                .toArray());
    return (cli.err().replace(trace.toString(), TRACE) + cli.succeeded()).stripTrailing() + "\n";
  }
}
