package io.mrcmon.cli.analyze;

import static org.assertj.core.api.Assertions.assertThat;

import io.mrcmon.cli.Cli;
import io.mrcmon.cli.Main;
import io.mrcmon.testing.Finished;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ManyVolumesTest {
  @TempDir Path folder;

  /** The longer case is long enough to outgrow its packed form. */
  @ParameterizedTest
  @ValueSource(ints = {500, 300_000})
  void aVolumeThatIsPutOffGivesWhatItGivesAlone(int requests) throws IOException {
    StringBuilder own = new StringBuilder();
    SplittableRandom random = new SplittableRandom(1);
    for (long i = 0; i < requests; i++) {
      own.append(event("last", 200_000 * i, random.nextLong(1 << 15) * 12_345_678));
    }

    Path last = Files.writeString(folder.resolve("last.jsonl"), own);
    Path others = Files.writeString(folder.resolve("others.jsonl"), volumes(100));

    List<String> alone = messagesOf(last);
    List<String> among = messagesOf(others, last);

    assertThat(among).hasSize(101).endsWith(alone.get(0));
  }

  @Test
  void aFleetNeedsTheModelsOfOneVolumeAtATime() throws Exception {
    Path trace = Files.writeString(folder.resolve("fleet.jsonl"), volumes(10_000));

    Finished run =
        Finished.run(
            folder,
            Map.of(),
            Path.of(System.getProperty("java.home"), "bin", "java"),
            "-Xmx64m",
            "-cp",
            System.getProperty("java.class.path"),
            Main.class.getName(),
            "analyze",
            "--output=csv",
            trace);

    assertThat(run.succeeded().lines()).anyMatch(line -> line.startsWith("v9999,lru,"));
  }

  @Test
  void aReportOfTooManyVolumesIsRefusedBeforeTheyAreModelled() throws IOException {
    Path trace = Files.writeString(folder.resolve("fleet.jsonl"), volumes(20_001));
    Path report = folder.resolve("report.html");

    Cli run = Cli.run("analyze", trace, "--html=" + report);

    assertThat(run.status()).isOne();
    assertThat(run.out()).isEmpty();
    assertThat(run.err()).contains("--html: a report holds at most 20,000 volumes");
    assertThat(report).doesNotExist();
  }

  private static List<String> messagesOf(Path... traces) {
    Stream<String> flags =
        Stream.of("analyze", "--output=json", "--epoch-time=1h", "--cache-size=16MiB");
    return Cli.run(Stream.concat(flags, Stream.of(traces)).toArray()).succeeded().lines().toList();
  }

  private static String volumes(int count) {
    return IntStream.range(0, count)
        .mapToObj(i -> event("v" + i, 0, 0))
        .collect(Collectors.joining());
  }

  private static String event(String volume, long timeMicros, long offset) {
    return "{\"volume\":\"%s\",\"time_us\":%s,\"op\":\"read\",\"offset\":%s,\"length\":512}\n"
        .formatted(volume, timeMicros, offset);
  }
}
