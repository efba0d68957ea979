package io.mrcmon.benchmarks.accuracy;

import static org.assertj.core.api.Assertions.assertThat;

import io.mrcmon.benchmarks.common.LoadedTrace;
import io.mrcmon.core.models.policy.PolicySpec;
import io.mrcmon.core.sampling.Sampler;
import io.mrcmon.core.sampling.Sampling;
import io.mrcmon.testing.Shared;
import java.io.IOException;
import java.nio.file.Files;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The sampled curves against an independent simulator's exact counts on the five large traces. */
class AccuracyTest {
  private static final List<String> TRACES =
      List.of(
          "cloudphysics/w106.u32le.xz",
          "cloudphysics/io.csv.gz",
          "arc/P3.lis.zst",
          "arc/P12.lis.zst",
          "arc/OLTP.lis.zst");

  @Test
  void errorsAreSmallAndMarginsAreHonest() throws IOException {
    Accuracy byDefault = new Accuracy(Sampling.DEFAULT, Accuracy.Omission.NONE);
    Accuracy onePercent =
        new Accuracy(new Sampling(0.01, Sampler.Method.STRATIFIED, 0), Accuracy.Omission.NONE);
    List<String[]> expected =
        Files.readAllLines(Shared.path("expected/misses.csv")).stream()
            .map(line -> line.split(","))
            .toList();
    for (String file : TRACES) {
      List<String[]> rows = expected.stream().filter(row -> row[0].equals(file)).toList();
      LoadedTrace trace = LoadedTrace.read(Shared.trace(file) + "@" + rows.get(0)[2]);
      Map<String, double[]> exact = new LinkedHashMap<>();
      for (String policy : List.of("lru", "arc", "lirs", "2q")) {
        List<String[]> curve = rows.stream().filter(row -> row[3].equals(policy)).toList();
        assertThat(curve)
            .map(row -> Long.parseLong(row[4]) / trace.blockSize())
            .isEqualTo(trace.sizesBlocks());
        exact.put(
            policy,
            curve.stream()
                .mapToDouble(row -> Double.parseDouble(row[6]) / Long.parseLong(row[5]))
                .toArray());
      }
      byDefault.add(trace, exact);
      onePercent.add(trace, exact);
    }
    // The limits lie up to 30% over the figures in docs/accuracy.md. The seeds are fixed.
    assertThat(byDefault.medianError()).isLessThanOrEqualTo(0.001);
    assertThat(byDefault.worstError()).isLessThanOrEqualTo(0.0045);
    assertHonestMargins(byDefault, 0.003);
    assertThat(onePercent.medianError()).isLessThanOrEqualTo(0.0025);
    assertThat(onePercent.worstError()).isLessThanOrEqualTo(0.0055);
    assertHonestMargins(onePercent, 0.005);
  }

  /** The independent simulator has no LFU, so the truth is the exact run's. */
  @ParameterizedTest
  @CsvSource({"arc/OLTP.lis.zst,512,0.004", "arc/P12.lis.zst,4096,0.0022"})
  void lfuStaysAtItsMeasuredError(String file, int blockSize, double limit) throws IOException {
    LoadedTrace trace = LoadedTrace.read(Shared.trace(file), blockSize);
    Accuracy accuracy = new Accuracy(Sampling.DEFAULT, Accuracy.Omission.NONE);
    accuracy.add(trace, Accuracy.exact(trace, List.of(PolicySpec.parse("lfu"))));
    assertThat(accuracy.worstError()).isLessThanOrEqualTo(limit);
  }

  /** A margin must hold the truth as often as it claims, and not by being needlessly wide. */
  private static void assertHonestMargins(Accuracy accuracy, double widestMedian) {
    assertThat(accuracy.coverage()).isGreaterThanOrEqualTo(0.95);
    assertThat(accuracy.medianMargin())
        .isLessThanOrEqualTo(widestMedian)
        .isLessThanOrEqualTo(7 * accuracy.medianPointError());
  }
}
