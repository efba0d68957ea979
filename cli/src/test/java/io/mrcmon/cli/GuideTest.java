package io.mrcmon.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.mrcmon.testing.Shared;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class GuideTest {
  private static final String TRACE = "P3.lis.zst";

  @Test
  void theGuideShowsWhatItsCommandsPrint() {
    Path trace = Shared.trace("arc/" + TRACE);
    DocsPage guide = DocsPage.named("guide.md");

    List<String> printed =
        guide.shellCommands().stream()
            .filter(command -> command.contains(TRACE))
            .map(command -> run(command, trace))
            .toList();

    assertThat(printed).isNotEmpty().containsExactlyElementsOf(guide.blocks("text"));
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
