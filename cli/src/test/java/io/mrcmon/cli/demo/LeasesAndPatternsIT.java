package io.mrcmon.cli.demo;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.mrcmon.cli.Launched;
import io.mrcmon.core.advice.epoch.Tuning;
import io.mrcmon.core.models.pattern.PatternReport;
import io.mrcmon.formats.message.Json;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Events with program counters go through Kafka and Flink, and come back as advice. */
class LeasesAndPatternsIT {
  private static final int LOOP_BLOCKS = 3000;

  @TempDir Path folder;

  private static String event(String pc, String file, long block) {
    return "{\"volume\":\"db\",\"time_us\":1,\"offset\":%d,\"length\":16384,\"pc\":\"%s\",\"file\":\"%s\"}"
        .formatted(block * 16_384, pc, file);
  }

  @Test
  void classifiesALoopAndAScanAndPublishesTheirLeases() throws Exception {
    Path events = folder.resolve("events.jsonl");
    Files.write(
        events,
        IntStream.range(0, 15 * LOOP_BLOCKS)
            .boxed()
            .flatMap(
                i ->
                    Stream.of(
                        event("0x4f2a10", "index", i % LOOP_BLOCKS), event("backup", "table", i)))
            .toList());

    String message;
    try (Launched demo =
        Launched.mrcmon(
            folder,
            "demo",
            events,
            "--once",
            "--output",
            "json",
            "--policies",
            "lru,pcc",
            "--epoch",
            20_000,
            "--cache-size",
            "64MiB")) {
      message = demo.ended().succeeded();
    }

    Tuning tuning = Json.read(message.getBytes(StandardCharsets.UTF_8), Tuning.class);
    assertThat(tuning.patterns().source()).isEqualTo(PatternReport.Source.PC);
    assertThat(
            tuning.patterns().contexts().stream()
                .map(each -> each.name() + " " + each.pattern() + " " + each.periodReferences()))
        .containsExactlyInAnyOrder("0x4f2a10 LOOPING " + 2 * LOOP_BLOCKS, "backup SEQUENTIAL null");
    // 6,144 is the upper edge of the bin that holds the loop's period.
    assertThat(
            tuning.leases().groups().stream()
                .map(each -> each.name() + " " + each.lease().references()))
        .containsExactlyInAnyOrder("0x4f2a10 6144", "backup 0");
    assertThat(tuning.leases().achieved().missRatio()).isCloseTo(0.5, within(0.08));
    // The cache holds the loop, but not the scan that comes between two passes as well.
    assertThat(tuning.curves().get(0).missRatioAt(64 << 20)).isGreaterThan(0.9);
    assertThat(tuning.curves().get(1).missRatioAt(64 << 20)).isLessThan(0.7);
  }
}
