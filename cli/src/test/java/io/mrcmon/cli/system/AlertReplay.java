package io.mrcmon.cli.system;

import static org.assertj.core.api.Assertions.assertThat;

import io.mrcmon.formats.message.Json;
import io.mrcmon.server.testing.ToolRun;
import io.mrcmon.testing.Shared;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Real scrapes, played to the shipped rules by promtool as if each were a minute after the last. So
 * a test need not wait as long as an alert does, and does not depend on the machine's speed.
 */
final class AlertReplay {
  private static final Path RULES = Shared.root().resolve("docker/prometheus/rules.yml");

  private final String rules = Files.readString(RULES);
  private final Map<String, Map<Integer, String>> series = new TreeMap<>();
  private int minutes;

  AlertReplay() throws IOException {}

  /** Takes one scrape for each of these minutes. */
  AlertReplay record(int count, Callable<String> scrape) throws Exception {
    for (int end = minutes + count; minutes < end; minutes++) {
      for (String line : scrape.call().lines().toList()) {
        if (!line.startsWith("#") && !line.isBlank() && rules.contains(line.split("[{ ]", 2)[0])) {
          int space = line.lastIndexOf(' ');
          series
              .computeIfAbsent(line.substring(0, space), name -> new HashMap<>())
              .put(minutes, new BigDecimal(line.substring(space + 1)).toPlainString());
        }
      }
    }
    return this;
  }

  /** Checks which alerts fire in the last minute. */
  void assertAlerts(Path folder, List<String> firing, List<String> quiet) throws Exception {
    List<Map<String, ?>> input = new ArrayList<>();
    series.forEach(
        (name, values) ->
            input.add(
                Map.of(
                    "series",
                    name,
                    "values",
                    IntStream.range(0, minutes)
                        .mapToObj(minute -> values.getOrDefault(minute, "stale"))
                        .collect(Collectors.joining(" ")))));
    List<Map<String, ?>> checks = new ArrayList<>();
    for (String alert : Stream.concat(firing.stream(), quiet.stream()).toList()) {
      assertThat(rules).contains("alert: " + alert + "\n");
      checks.add(
          Map.of(
              "expr", "group(ALERTS{alertstate='firing',alertname='" + alert + "'})",
              "eval_time", minutes - 1 + "m",
              "exp_samples",
                  firing.contains(alert)
                      ? List.of(Map.of("labels", "{}", "value", 1))
                      : List.of()));
    }
    Map<String, ?> test =
        Map.of("interval", "1m", "input_series", input, "promql_expr_test", checks);
    Path file = Files.createTempFile(folder, "alerts", ".yml");
    Files.write(
        file, Json.write(Map.of("rule_files", List.of(RULES.toString()), "tests", List.of(test))));
    ToolRun.run("promtool", "", "test", "rules", file).succeeded();
  }
}
