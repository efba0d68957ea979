package io.mrcmon.benchmarks.accuracy;

import static org.assertj.core.api.Assertions.assertThat;

import io.mrcmon.benchmarks.accuracy.AdviceBenchmark.Gains;
import io.mrcmon.benchmarks.common.LoadedTrace;
import io.mrcmon.core.models.policy.PolicySpec;
import io.mrcmon.core.models.trials.TunerReport.Scope;
import io.mrcmon.testing.Shared;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;

class AdviceGainTest {
  private static final String IO = "cloudphysics/io.csv.gz";

  private static Gains gains(String trace, Scope scope, String policy) throws IOException {
    return AdviceBenchmark.measure(
        LoadedTrace.read(Shared.trace(trace), 4096), 50, scope, PolicySpec.parse(policy));
  }

  @Test
  void policyAdviceFromLruAchievesHalfOfWhatIsPossible() throws IOException {
    double actual = 0;
    double potential = 0;
    for (String trace : List.of(IO, "arc/P3.lis.zst", "arc/P12.lis.zst")) {
      Gains gains = gains(trace, Scope.POLICY, "lru");
      assertThat(gains.actual()).as(trace).isPositive();
      actual += gains.actual();
      potential += gains.potential();
    }
    assertThat(actual).isGreaterThanOrEqualTo(potential / 2);
  }

  /** Between the trace's two bursts, a larger f leads by a little. It then loses much. */
  @Test
  void aSmallLeadDoesNotCostLirsWhatItHasLearned() throws IOException {
    assertThat(gains(IO, Scope.PARAMS, "lirs").actual()).isGreaterThanOrEqualTo(-0.001);
  }
}
