package io.mrcmon.benchmarks.history;

import static org.assertj.core.api.Assertions.assertThat;

import io.mrcmon.benchmarks.common.LoadedTrace;
import io.mrcmon.core.models.counterstack.Column;
import io.mrcmon.core.models.counterstack.CounterStackOptions;
import io.mrcmon.testing.Shared;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class HistoryAccuracyTest {
  private static final CounterStackOptions DEFAULTS = CounterStackOptions.DEFAULTS;

  @Test
  void theCurveIsNearExactLruOnTheLargeTraces() throws IOException {
    double[] errors =
        HistoryAccuracy.large(Shared.path("traces")).stream()
            .mapToDouble(
                trace ->
                    new ExactLru(trace.blocks())
                        .meanAbsoluteError(
                            HistoryAccuracy.model(trace, DEFAULTS, 0, column -> {}).estimate()))
            .sorted()
            .toArray();
    assertThat(errors[2]).as("the median").isLessThanOrEqualTo(0.004);
    assertThat(errors[4]).as("the worst").isLessThanOrEqualTo(0.01);
  }

  @Test
  void slicesAndJoinsAreNearExactLru() throws IOException {
    assertThat(HistoryAccuracy.queries(Shared.path("traces"), 16384))
        .allSatisfy(
            query ->
                assertThat(query.score(DEFAULTS)[0]).as(query.name()).isLessThanOrEqualTo(0.02));
  }

  @Test
  void aStreamIsTwelveTimesSmallerThanTheCompressedTrace() throws IOException {
    Path file = Shared.trace("cloudphysics/w106.u32le.xz");
    List<Column> columns = new ArrayList<>();
    HistoryAccuracy.model(LoadedTrace.read(file, 16384), DEFAULTS, 0, columns::add);
    assertThat(12 * HistoryAccuracy.streamBytes(columns)).isLessThanOrEqualTo(Files.size(file));
  }
}
