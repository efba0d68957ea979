package io.mrcmon.core.curves;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.mrcmon.core.support.state.StateReader;
import io.mrcmon.core.support.state.StateWriter;
import java.util.List;
import org.junit.jupiter.api.Test;

class MissErrorTest {
  private static final double[] UNEVEN = {12, 8, 12, 8, 12, 8, 12, 8};
  private static final double[] OPPOSITE = {8, 12, 8, 12, 8, 12, 8, 12};

  @Test
  void theGroupsSpreadGivesStudentsInterval() {
    assertThat(MissError.ofGroups(UNEVEN, 10).halfWidth())
        .isCloseTo(2.365 * 10 * Math.sqrt(8 * 32 / 7.0), within(1e-3));
  }

  @Test
  void errorsOfTheSameBlocksAddUpAndOppositeOnesCancel() {
    MissError one = MissError.ofGroups(UNEVEN, 1);
    assertThat(one.plus(one).halfWidth()).isCloseTo(2 * one.halfWidth(), within(1e-4));
    assertThat(one.plus(MissError.ofGroups(OPPOSITE, 1)).halfWidth()).isZero();
  }

  @Test
  void noiseGrowsWithTheRootOfTheEpochs() {
    assertThat(MissError.ofNoise(9).plus(MissError.ofNoise(16)).halfWidth())
        .isCloseTo(2.365 * 5, within(1e-4));
  }

  @Test
  void aQuietEpochHasItsOwnMarginsAfterABurstAndAfterARestore() {
    long hour = 3_600_000_000L;
    CurveSample burst = epoch(1_000_000, 1_000_000, 1000);
    Smoother smoother = Smoother.EMPTY.with(burst);
    WindowCounts window = WindowCounts.EMPTY.with(burst, hour, 10 * hour);
    CurveSample quiet = burst;
    for (int epochs = 1; epochs <= 100; epochs++) {
      quiet = epoch(1_000_000 + 100L * epochs, 100, 10);
      StateWriter out = new StateWriter();
      smoother.save(out);
      window.save(out);
      StateReader in = new StateReader(out.toByteArray());
      smoother = Smoother.restore(in).with(quiet);
      window = WindowCounts.restore(in).with(quiet, hour, 10 * hour);
    }
    Point point = window.addTo(smoother.curve(quiet)).points().get(0);
    assertThat(point.margin()).isEqualTo(0.001);
    assertThat(point.recentMargin()).isCloseTo(0.1, within(1e-3));
    assertThat(point.windowMargin()).isCloseTo(0.1, within(1e-3));
  }

  private static CurveSample epoch(long references, long epochReferences, double bias) {
    PointSample point =
        new PointSample(1, references / 2.0, epochReferences / 2.0, 0.001, MissError.ofBias(bias));
    return new CurveSample(
        "lru", CurveKind.POLICY, references, epochReferences, false, List.of(), List.of(point));
  }
}
