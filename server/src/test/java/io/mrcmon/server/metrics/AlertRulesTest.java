package io.mrcmon.server.metrics;

import static org.assertj.core.api.Assertions.assertThat;

import io.mrcmon.server.testing.ToolRun;
import io.mrcmon.testing.Shared;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

class AlertRulesTest {
  private static final Path FOLDER = Shared.root().resolve("docker/prometheus");

  @Test
  void promtoolAcceptsTheConfigurationAndItsRules() throws Exception {
    ToolRun.run("promtool", "", "check", "config", FOLDER.resolve("prometheus.yml")).succeeded();
  }

  @Test
  void theRulesPassTheirUnitTests() throws Exception {
    ToolRun.run("promtool", "", "test", "rules", FOLDER.resolve("rules.test.yml")).succeeded();
  }

  @Test
  void everyAlertIsTestedAndExplained() throws IOException {
    List<String> alerts =
        Pattern.compile("alert: (\\w+)")
            .matcher(Files.readString(FOLDER.resolve("rules.yml")))
            .results()
            .map(match -> match.group(1))
            .toList();
    assertThat(FOLDER.resolve("rules.test.yml")).content().contains(alerts);
    assertThat(Shared.root().resolve("docs/alerts.md")).content().contains(alerts);
  }
}
