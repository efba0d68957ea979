package io.mrcmon.server.metrics;

import static org.assertj.core.api.Assertions.assertThat;

import io.mrcmon.server.testing.ToolRun;
import io.mrcmon.testing.Shared;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** Type-checks the dashboards against the TypeScript form of Grafana's published schemas. */
class GrafanaSchemaIT {
  private static final Path WORK = Shared.root().resolve("server/target/grafana");
  private static final Path DASHBOARDS = Shared.root().resolve("docker/grafana/dashboards");

  @BeforeAll
  static void installTheSchemas() throws Exception {
    Files.createDirectories(WORK);
    for (String name : List.of("package.json", "schema.ts")) {
      try (InputStream in = GrafanaSchemaIT.class.getResourceAsStream("/grafana/" + name)) {
        Files.copy(in, WORK.resolve(name), StandardCopyOption.REPLACE_EXISTING);
      }
    }
    ToolRun install =
        ToolRun.run(
            "npm",
            "",
            "install",
            "--prefix",
            WORK,
            "--ignore-scripts",
            "--no-audit",
            "--no-fund",
            "--fetch-retries=1");
    Assumptions.assumeTrue(
        install.status() == 0 || Boolean.getBoolean("mrcmon.requireTools"),
        "needs npm to reach its registry");
    install.succeeded();
  }

  @Test
  void everyDashboardFitsTheSchema() throws Exception {
    List<String> dashboards = new ArrayList<>();
    try (Stream<Path> files = Files.list(DASHBOARDS)) {
      for (Path file : files.toList()) {
        dashboards.add(Files.readString(file));
      }
    }
    assertThat(dashboards).hasSize(3);
    check(dashboards).succeeded();
  }

  @Test
  void aWrongKeyOrValueAtAnyDepthIsCaught() throws Exception {
    String job = Files.readString(DASHBOARDS.resolve("job.json"));
    ToolRun result =
        check(
            List.of(
                job.replace("\"refresh\"", "\"refersh\""),
                job.replace("\"legendFormat\"", "\"legendFromat\""),
                job.replace("\"fillOpacity\"", "\"fillOpactiy\""),
                job.replace("\"bottom\"", "\"under\"")));
    assertThat(result.status()).isNotZero();
    assertThat(result.output()).contains("refersh", "legendFromat", "fillOpactiy", "\"under\"");
  }

  private static ToolRun check(List<String> dashboards) throws Exception {
    Path source = WORK.resolve("dashboards.ts");
    Files.writeString(
        source,
        dashboards.stream()
            .map(json -> "{ const checked: Dashboard = " + json + "; }\n")
            .collect(Collectors.joining("", "import type { Dashboard } from './schema';\n", "")));
    Path compiler = WORK.resolve("node_modules/typescript/bin/tsc");
    return ToolRun.run(
        "node",
        "",
        compiler,
        "--noEmit",
        "--strict",
        "--skipLibCheck",
        "--lib",
        "es2022",
        "--module",
        "node16",
        source);
  }
}
