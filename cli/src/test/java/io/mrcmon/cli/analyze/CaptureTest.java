package io.mrcmon.cli.analyze;

import static org.assertj.core.api.Assertions.assertThat;

import io.mrcmon.cli.Cli;
import io.mrcmon.core.advice.epoch.Tuning;
import io.mrcmon.core.models.pattern.AccessPattern;
import io.mrcmon.core.models.pattern.PatternReport;
import io.mrcmon.formats.message.Json;
import io.mrcmon.testing.Shared;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Captures a real program with strace, and analyzes the capture as a user would. */
class CaptureTest {
  private static final int QUERIES = 10;

  @TempDir Path folder;

  private void run(String input, Object... command) throws Exception {
    Path log = folder.resolve("log");
    Process process =
        new ProcessBuilder(Arrays.stream(command).map(String::valueOf).toList())
            .directory(folder.toFile())
            .redirectInput(Files.writeString(folder.resolve("input"), input).toFile())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    assertThat(process.waitFor()).as(() -> log.toString()).isZero();
  }

  @Test
  void pccBeatsLruByAQuarterOnCscopeQueriesWithACacheOfHalfTheIndex() throws Exception {
    Path cscope = Shared.tool("cscope");
    Files.write(
        folder.resolve("code.c"),
        IntStream.range(0, 14_000)
            .mapToObj(
                i -> "int function%d(int argument) { return argument + global%d; }".formatted(i, i))
            .toList());
    run("", cscope, "-b", "-k", "code.c");
    long half = Files.size(folder.resolve("cscope.out")) / 2;
    Path capture = folder.resolve("queries.strace");
    run(
        "1function7\n".repeat(QUERIES),
        Shared.tool("strace"),
        "-f",
        "-k",
        "-y",
        "-o",
        capture,
        "-e",
        "trace=openat,read,lseek",
        cscope,
        "-d",
        "-l");

    String json =
        Cli.run(
                "analyze",
                capture,
                "--policies",
                "lru,pcc",
                "--exact",
                "--block-size",
                "4KiB",
                "--sizes",
                half,
                "--output",
                "json")
            .succeeded();

    Tuning tuning =
        Json.MAPPER.treeToValue(Json.MAPPER.readTree(json).findParent("curves"), Tuning.class);
    double lru = tuning.curves().get(0).points().get(0).lifetimeMissRatio();
    double pcc = tuning.curves().get(1).points().get(0).lifetimeMissRatio();
    assertThat(lru - pcc).isGreaterThanOrEqualTo(0.25);
    PatternReport.Context heaviest = tuning.patterns().contexts().get(0);
    assertThat(heaviest.name()).startsWith("cscope");
    assertThat(heaviest.pattern()).isEqualTo(AccessPattern.LOOPING);
  }
}
